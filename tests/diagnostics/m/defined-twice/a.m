(def size 1)
(data shape dot (line size))
