; The longest Collatz chain that starts below n: a loop that divides by a constant.

(defn steps [n count]
  (cond
    [(eq? n 1) count]
    [(eq? (mod n 2) 0) (steps (div n 2) (add count 1))]
    [else (steps (add (mul 3 n) 1) (add count 1))]))

(defn longest [start limit best]
  (if (lt? start limit) (longest (add start 1) limit (max best (steps start 0))) best))

(def main (do [words args] (println (longest 1 ((parse-int (car words)) error id) 0))))
