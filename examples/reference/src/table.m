; A search tree keyed by names.

(data table empty (entry smaller key value larger))

; A name as one integer, which is quicker to compare.
(defn key-of [name] (fold (fn [key char] (add (mul key 0x110000) char)) 1 name))

; `nil`, or `(right value)`.
(defn find [key table]
  (match table
    [empty nil]
    [(entry smaller here value larger)
     (cond
       [(lt? key here) (find key smaller)]
       [(gt? key here) (find key larger)]
       [else (right value)])]))

(defn has? [name table] (right? (find (key-of name) table)))

(defn insert [key value table]
  (match table
    [empty (entry empty key value empty)]
    [(entry smaller here old larger)
     (cond
       [(lt? key here) (entry (insert key value smaller) here old larger)]
       [(gt? key here) (entry smaller here old (insert key value larger))]
       [else (entry smaller key value larger)])]))
