; Reuse, borrowing and recursion under a constructor must never show in a value that is shared.

(data tree leaf (node smaller key larger))

(defn insert [tree x]
  (match tree
    [leaf (node leaf x leaf)]
    [(node a k b)
     (cond [(lt? x k) (node (insert a x) k b)] [(gt? x k) (node a k (insert b x))] [else tree])]))

(defn mirror [tree] (match tree [leaf leaf] [(node a k b) (node (mirror b) k (mirror a))]))

(defn rotate [tree]
  (match tree [(node (node a x b) y c) (node a x (node b y c))] [_ tree]))

(defn leftmost [tree] (match tree [(node (node _ _ _) _ _) (tree id (fn [a _ _] (leftmost a)))] [_ tree]))

(let [old (fold insert leaf [2 1 3])] [(insert old 4) (mirror old) (rotate old) (leftmost old) old])

; Two cells at each step, and a field of a cell that is consumed while the field is only lent.
(defn stutter [xs] (match xs [nil nil] [(cons x rest) (cons x (cons x (stutter rest)))]))

(defn weigh [whole part] (match whole [nil (length part)] [(cons x rest) (weigh rest part)]))

(defn weigh-tail [xs] (match xs [nil 0] [(cons _ rest) (weigh (stutter xs) rest)]))

(let [xs (range 0 4)] [(stutter xs) (weigh-tail xs) (weigh-tail (range 0 6)) xs])

; A cell that is reused on some paths and freed on others, across a join.
(defn shrink [xs]
  (match xs
    [nil nil]
    [(cons x rest)
     (let [y (if (gt? x 2) (mul x (pow 2 70)) x)] (if (eq? y 1) (shrink rest) (cons y (shrink rest))))]))

(shrink (range 0 5))

; Big integers through the parameters of a function with several recursive calls.
(defn tak [x y z] (if (lt? y x) (tak (tak (sub x 1) y z) (tak (sub y 1) z x) (tak (sub z 1) x y)) z))

(let [base (sub (pow 2 62) 3)] (sub (tak (add base 6) (add base 4) (add base 1)) base))

; Constant cells are static, so they must be copied before they change.
(defn constants [_] (node (node leaf 1 leaf) 2 leaf))

[(mirror (constants 0)) (constants 0) (map length ["a" "bc"])]

; An interpreter whose tail call takes its next term from a value that it has just made.
(data term (literal n) variable (delayed body) (force term) (plus a b))

(defn evaluate [term x]
  (match term
    [(literal n) n]
    [variable x]
    [(delayed body) (plus body (literal x))]
    [(force inner) (evaluate (evaluate inner x) (add x 1))]
    [(plus a b) (add (evaluate a x) (evaluate b x))]))

(let [term (force (delayed (force (delayed variable))))] (evaluate (plus term term) 10))

; The same, where terms are only read: the body that it goes on with is all that is left of a closure.
(data code (quoted n) argument (lambda body) (call f x) (if-zero test then else) (less-one n))

(data closure (closed body))

(defn execute [code x]
  (match code
    [(quoted n) n]
    [argument x]
    [(lambda body) (closed body)]
    [(less-one n) (dec (execute n x))]
    [(if-zero test then else) (if (0? (execute test x)) (execute then x) (execute else x))]
    [(call f y) (match (execute f x) [(closed body) (execute body (execute y x))])]))

(defn nest [n]
  (if (0? n)
      (quoted (closed (if-zero argument (quoted [n]) (less-one argument))))
      (lambda (call (nest (dec n)) (less-one argument)))))

(map (fn n (execute (call (nest n) (quoted 2)) 0)) [0 1 2])

; A copy needs no copying, but one that swaps or skips is no copy.
(defn copy [tree] (match tree [leaf leaf] [(node a k b) (node (copy a) k (copy b))]))

(defn prune [tree] (match tree [leaf leaf] [(node a k b) (node (prune a) k (prune a))]))

(let [tree (fold insert leaf [2 1 3])] [(copy tree) (prune tree)])
