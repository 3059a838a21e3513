; Church numerals, with nothing but lambdas: the sum of k^3 - k^2 for each k up to n.

(defn zero [_ x] x)

(defn successor [n f x] (f (n f x)))

(defn plus [m n f x] (m f (n f x)))

(defn times [m n f] (m (n f)))

(defn both [a b k] (k a b))

(defn former [p] (p (fn [a _] a)))

(defn predecessor [n] (former (n (fn p (p (fn [_ b] (both b (successor b))))) (both zero zero))))

(defn minus [m n] (n predecessor m))

(defn from-integer [i] ((eq? i 0) (fn _ zero) (fn _ (successor (from-integer (sub i 1)))) id))

(defn to-integer [n] (n (fn i (add i 1)) 0))

(defn term [k] (let [square (times k k)] (minus (times k square) square)))

(defn sum-to [n]
  (former
    (n (fn p (p (fn [total k] (both (plus total (term k)) (successor k)))))
       (both zero (successor zero)))))

(defn run [n] (to-integer (sum-to (from-integer n))))

(def main (do [words args] (println (run ((parse-int (car words)) error id)))))
