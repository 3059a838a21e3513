;; A function prints by the shape of its lambda.

(fn x (fn y x))
(fn [_ y] y)
(let [a 1 b "b"] [(fn k (k a b)) (fn [l r] (l a)) (fn [l r] (r b))])
(let [a 1] (fn k ((k a) a)))
[(fn k (k 1 2)) (fn k (k k k)) (fn [x y] (id x)) (fn x true) id]
[(const 1) (pair 1) (cons 1) left (add 1)]
[(left false) (right (pair 1 (left false))) (cons 1 "a") (cons 1 (left 0))]
(map left [false true])
(map right [(pair 1 nil) 2])
[read-line (impure 1)]

(data shape dot (box width height))
[dot (box 1 dot) (box 1) box]
(show (show "\n\0"))
