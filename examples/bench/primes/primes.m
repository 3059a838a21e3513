; Counts the primes below n by trial division: a loop that divides by a variable.

(defn prime? [n divisor]
  (cond
    [(gt? (mul divisor divisor) n) true]
    [(eq? (mod n divisor) 0) false]
    [else (prime? n (add divisor 1))]))

(defn count-primes [n limit count]
  (if (lt? n limit) (count-primes (add n 1) limit (if (prime? n 2) (add count 1) count)) count))

(def main (do [words args] (println (count-primes 2 ((parse-int (car words)) error id) 0))))
