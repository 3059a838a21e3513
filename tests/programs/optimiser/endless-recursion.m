; The optimiser sees that this never returns, and must still not make a loop of it.

(defn sink [n] (add 1 (sink n)))

(println "before")
(sink 1)
