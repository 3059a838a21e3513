; Gives a closure of three parameters that has had some of its arguments.
(defn three [a b c] (add a (mul b c)))

(defn given [count] (fold (fn [f x] (f x)) three (range 0 count)))
