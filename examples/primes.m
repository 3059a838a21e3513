; Endless streams in an eager language: the rest of a stream is a function that makes it.

(data stream (item head make-rest))

(defn from [n] (item n (fn _ (from (inc n)))))

(defn keep [wanted? numbers]
  (match numbers
    [(item head make-rest)
     (if (wanted? head)
       (item head (fn _ (keep wanted? (make-rest id))))
       (keep wanted? (make-rest id)))]))

(defn sieve [numbers]
  (match numbers
    [(item prime make-rest)
     (item prime (fn _ (sieve (keep (fn n (ne? (mod n prime) 0)) (make-rest id)))))]))

(defn front [count numbers]
  (match numbers
    [(item head make-rest) (if (0? count) nil (cons head (front (dec count) (make-rest id))))]))

(def primes (sieve (from 2)))

; The Lucas-Lehmer test of whether 2^p - 1 is prime, for an odd prime p. Integers have no limit.
(defn mersenne [p] (dec (pow 2 p)))

(defn mersenne-prime? [p] (0? (fold (fn [s _] (mod (sub (mul s s) 2) (mersenne p))) 4 (range 2 p))))

(def main
  (do (println (front 15 primes))
      (for-each (compose println mersenne) (front 11 (keep mersenne-prime? primes)))))
