; scott.m with `data`, `match` and `if`.

(data natural zero (successor n))

(defn plus [m n] (match m [zero n] [(successor p) (successor (plus p n))]))

(defn divides? [d rest n]
  (match n
    [zero (match rest [zero true] [_ false])]
    [(successor p) (match rest [zero (divides? d d n)] [(successor r) (divides? d r p)])]))

(defn no-divisor? [d n]
  (match d
    [zero false]
    [(successor zero) true]
    [(successor p) (if (divides? d d n) false (no-divisor? p n))]))

(defn sum-primes [n]
  (match n
    [zero zero]
    [(successor p) (if (no-divisor? p n) (plus n (sum-primes p)) (sum-primes p))]))

(defn from-integer [i] (if (eq? i 0) zero (successor (from-integer (sub i 1)))))

(defn to-integer [n count] (match n [zero count] [(successor p) (to-integer p (add count 1))]))

(defn run [n] (to-integer (sum-primes (from-integer n)) 0))

(def main (do [words args] (println (run ((parse-int (car words)) error id)))))
