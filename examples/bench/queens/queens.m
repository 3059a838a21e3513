; Counts the ways to place n queens, with the queens so far in a list.

(defn safe? [column distance placed]
  (match placed
    [nil true]
    [(cons other rest)
     (and (ne? other column)
          (ne? (abs (sub other column)) distance)
          (safe? column (add distance 1) rest))]))

(defn solutions [n row placed] (if (eq? row n) 1 (try-columns n row placed 0 0)))

(defn try-columns [n row placed column count]
  (if (eq? column n)
    count
    (let [found (if (safe? column 1 placed) (solutions n (add row 1) (cons column placed)) 0)]
      (try-columns n row placed (add column 1) (add count found)))))

(def main (do [words args] (println (solutions ((parse-int (car words)) error id) 0 nil))))
