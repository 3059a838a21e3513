(def a (add 1 2])
(def b (cond [true (add 1 2] [else 3]))
(defn c [x] (add x 1)) x)
(def d (add a nope))
