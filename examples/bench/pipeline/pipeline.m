; Sends n lists of 10,000 numbers through the prelude's list functions.

(defn pipeline [k]
  (let [numbers (range 0 10000)
        scaled (map (fn x (add (mul x k) 1)) numbers)
        products (map (fn p (mul (first p) (second p))) (zip scaled (reverse numbers)))
        kept (filter (fn x (ne? (mod x 3) 0)) (append products scaled))]
    (add (length kept) (fold (fn [total x] (add total (mod x 1000))) 0 kept))))

(defn run [n] (sum (map pipeline (range 0 n))))

(def main (do [words args] (println (run ((parse-int (car words)) error id)))))
