; What every program can use: the specification's encodings, integers and output.

(def primitives
  [(primitive "add" add)
   (primitive "sub" sub)
   (primitive "mul" mul)
   (primitive "div" div)
   (primitive "mod" mod)
   (primitive "eq?" eq?)
   (primitive "lt?" lt?)
   (primitive "print" print)
   (primitive "println" println)
   (primitive "error" error)])

(def encodings
  (quote
    (defs
      (def id (fn x x))
      (def const (fn x _ x))
      (def compose (fn f g x (ap f (ap g x))))
      (def flip (fn f a b (ap f b a)))
      (def true (fn a _ a))
      (def false (fn _ b b))
      (def not (fn c (ap c false true)))
      (def pair (fn a b k (ap k a b)))
      (def first (fn p (ap p true)))
      (def second (fn p (ap p false)))
      (def left (fn x l _ (ap l x)))
      (def right (fn x _ r (ap r x)))
      (def left? (fn e (ap e (fn _ true) (fn _ false))))
      (def right? (ap compose not left?))
      (def nil (ap left false))
      (def nil? left?)
      (def cons (fn h t (ap right (ap pair h t))))
      (def car (fn xs (ap xs (fn _ (ap error (symbol car-of-nil))) first)))
      (def cdr (fn xs (ap xs (fn _ (ap error (symbol cdr-of-nil))) second)))
      (def 0? left?)
      (def inc (ap add 1))
      (def dec (fn n (ap n (fn _ 0) id)))
      (def nat->char id)
      (def char->nat id)
      (def list->symbol id)
      (def symbol->list id)
      (def symbol? left?)
      (def list? right?))))

(defn qualified [name] (concat ["std." name]))

; The prelude's names all start with `std.`, so that a program's own do not disturb it.
(defn qualify [term]
  (match term
    [(global name _) (match (parse-int name) [(right n) (number n)] [_ (named (qualified name))])]
    [(definition kind name body) (definition kind (qualified name) body)]
    [_ term]))

(defn define-primitive [term]
  (match term [(primitive name _) (definition plain name term)] [_ term]))

; Each is also there by its short name, unless the program defines that.
(defn add-to-prelude [table term]
  (match term
    [(definition _ name _)
     (let [full (qualified name) alias (definition plain name (named full))]
       (insert (key-of name) alias (insert (key-of full) (rewrite qualify term) table)))]
    [_ table]))

(def prelude
  (fold add-to-prelude
        empty
        (append (map define-primitive primitives) (definitions-in (translate nil encodings)))))
