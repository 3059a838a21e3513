; Each shape of control flow, and each way to reuse a cell, on shared and on unshared data.

(defn rotate [n a b c] (if (0? n) [a b c] (rotate (dec n) b c a)))
(defn exchange [n a b c d] (if (0? n) [a b c d] (exchange (dec n) b a a c)))
[(rotate 4 1 2 3) (exchange 3 1 2 3 4)]

; A group that is entered at several members, which differ in their parameters.
(defn ping [n] (if (0? n) "ping" (pong (dec n) 1 2)))
(defn pong [n a b] (if (0? n) (pair a b) (if (lt? a b) (pong n b a) (pang (dec n) a))))
(defn pang [n a] (if (0? n) a (ping (dec n))))
[(ping 30) (pong 1 5 6) (pong 0 5 6) (pang 2 0)]

; A switch inside a loop, whose arms go on, leave, and meet again.
(data step skip (plus n) (times n) (both a b) halt)
(defn walk [steps total]
  (match steps
    [nil total]
    [(cons step rest)
     (match step
       [skip (walk rest total)]
       [(plus n) (walk rest (add total n))]
       [(times n) (if (0? n) -1 (walk rest (mul total n)))]
       [(both a b) (walk (cons a (cons b rest)) total)]
       [halt total])]))
(defn weight [step] (add 100 (match step [skip 0] [(plus n) n] [(times n) (neg n)] [halt 9] [_ 5])))
(def steps [(plus 2) skip (both (times 5) (plus 1)) halt (times 0)])
[(walk steps 1) (walk (reverse steps) 1) (map weight steps)]

; Cells are built from the top down through two functions.
(defn evens [xs] (match xs [nil nil] [(cons x rest) (cons x (odds rest))]))
(defn odds [xs] (match xs [nil nil] [(cons _ rest) (evens rest)]))
[(evens (range 0 7)) (odds (range 0 7))]

(data record (wide a b c d e f g h) (other a b c d e f g h) (small a b c) none)
(defn touch [r]
  (match r
    [(wide a b c d e f g h) (other a b c d e f h g)]
    [(other a b c d e f g h) (if (0? a) none (other (dec a) b c d e f g h))]
    [(small a _ c) (if (0? a) c (small a [a] c))]
    [none (wide 1 [2] 3 4 5 6 [7] [8])]))
(let [first (touch none) second (touch first) kept (small 1 [5] [6])]
  [first second (touch second) (touch (touch second)) (touch (touch (touch none)))
   (touch kept) kept (touch (touch kept)) (touch (small 0 [1] [2]))])
