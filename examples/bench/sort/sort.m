; Sorts n lists of 50,000 pseudo-random numbers with the prelude's merge sort.

(defn randoms [count seed items]
  (if (eq? count 0)
    items
    (randoms (sub count 1) (mod (mul seed 48271) 2147483647) (cons (mod seed 1000000) items))))

(defn mix [hash item] (mod (add (mul hash 31) item) 1000000007))

(defn run [n hash]
  (if (eq? n 0) hash (run (sub n 1) (fold mix hash (sort lt? (randoms 50000 n nil))))))

(def main (do [words args] (println (run ((parse-int (car words)) error id) 0))))
