; An insertion changes unshared cells in place, in a loop. (-O2)

(data tree leaf (node smaller key larger))

(defn insert [key tree]
  (match tree
    [leaf (node leaf key leaf)]
    [(node smaller k larger)
     (if (lt? key k) (node (insert key smaller) k larger) (node smaller k (insert key larger)))]))

(defn fill [n tree] (if (0? n) tree (fill (dec n) (insert (mod (mul n 7) 10) tree))))

(fill 10 leaf)
