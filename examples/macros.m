; A macro is a function from expressions to an expression, run at compile time.

; `(-> x (f a) g)` is `(g (f a x))`.
(macro* ->
  (fn steps
    (fold (fn [value step] (quote ((unquote step) (unquote value)))) (car steps) (cdr steps))))

(-> (range 1 10) (filter (fn n (eq? (mod n 2) 1))) (map (fn n (mul n n))) sum)

; `(for [x xs] [y ys] (when test) result)` is a list comprehension.
(macro* for
  (fn clauses
    (match clauses
      [[result] (quote [(unquote result)])]
      [(cons (right [(left "when") test]) rest) (quote (if (unquote test) (for (splice rest)) nil))]
      [(cons (right [_ name items]) rest)
       (quote (flat-map (fn (unquote name) (for (splice rest))) (unquote items)))])))

(defn flat-map [f items] (fold-right (compose append f) nil items))

(for [c (range 1 20)]
     [b (range 1 c)]
     [a (range 1 b)]
     (when (eq? (add (mul a a) (mul b b)) (mul c c)))
     [a b c])

; A macro can use any definition, so this table costs nothing when the program runs.
(defn factorial [n] (fold mul 1 (range 1 (inc n))))

(macro factorials
  (fn limit
    (match (limit parse-int id)
      [(right n) (quote [(splice (map (fn k (left (show (factorial k)))) (range 0 n)))])]
      [_ (error "factorials takes a numeral")])))

(factorials 8)
