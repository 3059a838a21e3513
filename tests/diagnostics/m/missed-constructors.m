(data colour red green blue)
(data tree leaf (node l v r))

(defn top [c] (match c [red 0]))
(defn inner [t] (match t [leaf 0] [(node leaf v _) v]))
(defn misspelt [c] (match c [rde 0] [green 1] [blue 2]))

; These miss no constructor.
(defn both [p] (match p [(pair leaf _) 0] [(pair _ leaf) 1] [(pair (node _ _ _) (node _ _ _)) 2]))
(defn two [items] (match items [[a b] (add a b)]))
