(defn size [x] x)
(id (def dot 2))
