; Every kind of value, applied where the compiler cannot tell which it is.
(defn hide [x] (nth 1 (reverse [x id])))
(defn digits [a b c d e f g] (fold (fn [n digit] (add (mul n 2) digit)) 0 [a b c d e f g]))

; Closures: too few arguments, and too many.
(let [f (hide digits) g (hide (f 1)) h (hide (g 0 1))] [(h 1 0 0 1) ((hide (h 0 0)) 0 0) (g 1 1 1 1 1 1)])
((hide (fn a (hide (fn [b c] (hide (sub (add a (mul b c)))))))) 1 2 3 4)

; What remains of a selector is a selector.
(defn third [x] (fn [a b c] (c x)))
(defn second-of [x] (fn [a b c] (b x)))
[((hide (third 1)) 0) ((hide (second-of 2)) 0) ((hide (second-of false)) 0)]
((hide (third (pair 1 nil))) 0)
[((hide (fn [a b c] b)) 0) ((hide (fn [a b c] c)) 0) ((hide (fn [a b c] a)) 0)]
((hide ((hide (let [x 1 y 2] (fn [a b k] (k x y)))) 0)) 0)
((hide [1 2]) 0)

; More arms, and more fields, than one call passes.
(data wide w0 w1 w2 w3 w4 (w5 a b c d e f g) w6)
((hide (w5 1 0 1 0 1 0 1)) 0 1 2 3 4 digits 6)
((hide ((hide w6) 0 1 2)) 3 4 5 inc 6)
((hide w1) 0)

; Integers, texts and lists as their encodings.
(map (fn n (n (fn k (k 7)) id)) (hide [0 1 10000]))
(map (fn t ((hide (t id)) id)) (hide ["" "é" "abc" nil [1 2]]))

; A process applied is a process.
(let [p ((hide (impure 1)) (fn n (impure (inc n))) println)] (do p p))
