; Specialising, fusing and dispatching on closures must keep each use apart.

(defn fix [f] ((fn x (f (fn v (x x v)))) (fn x (f (fn v (x x v))))))

(fix (fn [self n] (if (lt? n 2) n (add (self (sub n 1)) (self (sub n 2))))) 10)

; A continuation that grows with every call cannot be specialised for ever.
(defn factorial [n k] (if (0? n) (k 1) (factorial (dec n) (fn r (k (mul n r))))))

(factorial 21 id)

(defn repeat [n f] (if (0? n) id (compose f (repeat (dec n) f))))

[(repeat 3 (mul 2) 1) (repeat 2 (cons 0) nil) (repeat 2 (repeat 3 inc) 0)]

; A monad of the program's own, whose bind branches.
(defn yield [x fuel] (right (pair x fuel)))

(defn then [action next fuel]
  (if (0? fuel) (left "out of fuel") (action (dec fuel) left (fn p (p next)))))

(defn walk [depth]
  (if (0? depth)
      (yield 1)
      (then (walk (dec depth)) (fn a (then (walk (dec depth)) (fn b (yield (add a b))))))))

[(walk 3 100) (walk 3 10)]

; More parameters than the runtime passes at once, given in every grouping.
(defn seven [a b c d e f g] [a b c d e f g])

(defn give [f xs] (fold (fn [f x] (f x)) f xs))

[(give seven (range 0 7)) (give (seven "a" [1]) (range 0 5)) (give seven [[1] [2] [3] [4] [5] [6]])]

; A lambda that applies its argument to a constant is no selector, but is dispatched as one.
(defn none [k _] (k id))

(defn some [a b _ k] (k a b))

(defn size [xs] (xs (fn _ 0) (fn [_ rest] (inc (size rest)))))

(defn head [xs] (xs (fn _ "none") (fn [x _] x)))

(let [xs (some [1] (some [2] none))] [(size xs) (head xs) (head none)])

; One list function on texts, lists and lists that end in a text.
(map (fold add 0) ["ab" [1 2] (cons 1 "b") ""])

; A process that is built once and run twice, and one that is bound by application.
(defn count-down [n] (if (0? n) (println "") (do (print n) (count-down (dec n)))))

(let [twice (count-down 3)] (do twice twice ((impure 2) count-down)))
