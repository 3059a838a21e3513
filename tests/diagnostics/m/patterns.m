(data tree leaf (node l v r))

(defn a [t] (match t [(node l v) v] [node 0] [(leaf x) x]))
(defn b [t] (match t [(nod l v r) v] [(add 1 2) 0] [() 1]))
(defn c [t] (match t [(node x _ x) x] [leaf]))
(defn d [t] (match t))
