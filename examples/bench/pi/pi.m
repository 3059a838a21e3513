; The first n digits of pi, by Gibbons's spigot: arithmetic on integers of thousands of digits.

(defn digit-at [x q r t] (div (add (mul q x) r) t))

(defn digits [n k q r t]
  (if (eq? n 0)
    nil
    (let [digit (digit-at 3 q r t)]
      (if (eq? digit (digit-at 4 q r t))
        (cons digit (digits (sub n 1) k (mul q 10) (mul (sub r (mul digit t)) 10) t))
        (let [odd (add (mul 2 k) 1)]
          (digits n (add k 1) (mul q k) (mul (add (mul q 2) r) odd) (mul t odd)))))))

(defn run [n] (concat (map show (digits n 1 1 0 1))))

(def main (do [words args] (println (run ((parse-int (car words)) error id)))))
