; Deep structures are freed, compared and shown in constant stack, whichever field is deep.
(data tree leaf (node left right))

(defn grow [n step tree] (if (0? n) tree (grow (dec n) step (step tree))))
(defn check [step]
  (let [a (grow 100000 step leaf) b (grow 100000 step leaf)]
    [(equal? a b) (equal? a (step b)) (length (show a))]))

(check (fn t (node t (node leaf leaf))))
(check (fn t (node (node leaf leaf) t)))
(check (fn t [t]))
(check (cons 1))
(grow 100000 (fn p (p (fn n (impure (inc n))))) (impure 0) println)
