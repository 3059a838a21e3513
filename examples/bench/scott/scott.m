; Scott numerals, with nothing but lambdas: sums, in unary, the primes up to n.

(defn yes [a _] a)

(defn no [_ b] b)

(defn zero [on-zero _] (on-zero id))

(defn successor [n _ on-successor] (on-successor n))

(defn plus [m n] (m (fn _ n) (fn p (successor (plus p n)))))

; Counts n and `rest` down together, and starts `rest` again at d whenever it runs out.
(defn divides? [d rest n]
  (n (fn _ (rest (fn _ yes) (fn _ no)))
     (fn p (rest (fn _ (divides? d d n)) (fn r (divides? d r p))))))

(defn no-divisor? [d n]
  (d (fn _ no)
     (fn p (p (fn _ yes) (fn _ ((divides? d d n) (fn _ no) (fn _ (no-divisor? p n)) id))))))

(defn sum-primes [n]
  (n (fn _ zero)
     (fn p ((no-divisor? p n) (fn _ (plus n (sum-primes p))) (fn _ (sum-primes p)) id))))

(defn from-integer [i] ((eq? i 0) (fn _ zero) (fn _ (successor (from-integer (sub i 1)))) id))

(defn to-integer [n count] (n (fn _ count) (fn p (to-integer p (add count 1)))))

(defn run [n] (to-integer (sum-primes (from-integer n)) 0))

(def main (do [words args] (println (run ((parse-int (car words)) error id)))))
