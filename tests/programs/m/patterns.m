(data tree leaf (node l v r))
(data sign minus plus)

(defn shape [t]
  (match t
    [(node leaf _ leaf) "single"]
    [(node (node _ a _) b leaf) [a b]]
    [(node left _ (node _ 9 _)) left]
    [(node _ v _) v]
    [leaf "leaf"]
    [_ "no tree"]))

(defn tip [v] (node leaf v leaf))
(map shape [(tip 1) (node (tip 1) 2 leaf) (node leaf 1 (tip 9)) (node (tip 1) 2 (tip 3))])
(map shape [leaf plus 0 (fn [a b] a)])

(defn digit [n] (match n [9 "i"] [-1 "m"] [3 "c"] [1 "a"] [7 "g"] [2 "b"] [0x8 "h"] [3 "again"] [5 "e"] [_ "."]))
(concat (map digit (range -2 11)))

(defn day [name]
  (match name ["mo" 1] ["tu" 2] ["we" 3] ["th" 4] ["fr" 5] ["sa" 6] ["su" 7] ["" 0] [other other]))
(map day ["su" "fr" "mo" "" "m" [116 117]])

(defn count [items] (match items [[] 0] [[_] 1] [[_ _] 2] [(cons _ (cons _ rest)) rest]))
(map count [nil [1] "ab" "abc" (left "any") 0])

(defn side [x] (match x [(left a) ["l" a]] [(right b) ["r" b]]))
(map side [nil [1] 3 "a"])
(map (fn x (match x [nil "end"] [(right line) line])) [nil (right "text") 0])
(match 5 [nil "zero"] [_ "more"])

;; The second clause is reached on two paths, and its variable comes from either.
(defn both [p] (match p [(pair true true) 3] [(pair x false) x] [(pair false _) 1]))
(map both [(pair true true) (pair true false) (pair false false) (pair false true)])

;; A clause that is not reached looks at nothing.
(match (pair 1 add) [(pair 0 [x]) x] [(pair 1 _) "one"] [(pair _ true) 0])

;; So many clauses that skip a column outrun the budget for copying them.
(defn first-set [bits]
  (match bits
    [[true _ _ _ _ true] 1]
    [[_ true _ _ true _] 2]
    [[_ _ true true _ _] 3]
    [[true _ true _ _ _] 4]
    [[_ true _ true _ _] 5]
    [[_ _ _ _ true true] 6]
    [[false _ _ _ _ true] 7]
    [[_ false _ _ true _] 8]
    [_ 0]))

(defn bits [n] (map (fn i (eq? 1 (bit-and 1 (shift-right n i)))) (range 0 6)))

(defn by-conditions [n]
  (let [has (fn mask (eq? mask (bit-and n mask)))]
    (cond [(has 33) 1] [(has 18) 2] [(has 12) 3] [(has 5) 4] [(has 10) 5] [(has 48) 6] [(has 32) 7] [(has 16) 8] [else 0])))

(all? (fn n (eq? (first-set (bits n)) (by-conditions n))) (range 0 64))
