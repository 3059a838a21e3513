(defn fibonacci [count] (if (lt? cuont 2) 1 (+ count 1)))
(fibonaci 1.5)
(std.fliter (fn _ _) [])
(%add 1 2)

; Nothing reaches this one, so it gets a warning.
(defn unused [x] (nowhere x))
