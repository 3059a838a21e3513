; m2c: m-spec
; Every kind of value, and how it prints.

(fn a _ a)
(fn "" b b)
(fn x x)
(ap (fn a b k (ap k a b)) 1 (symbol "two \"words\" \\ é世"))
(ap cons (ap left -1) (ap cons (ap right nil) nil))
(ap cons 1 2)
(ap cons 104 (symbol i))
(ap pair (impure 1) (ap true 1))
(ap (symbol héllo) id id)
(ap 5 id id)
(ap add (ap right (ap right (ap left id))) 40)
(ap pair (ap div -7 2) (ap mod -7 2))

; Definitions are unordered, may be nested, and hide the prelude's without changing it.
(ap add (def "a (quoted) name" 20) later)
(def later (ap add "a (quoted) name" 2))
(def first 1)
(def 7 (symbol seven))
(ap car (ap cons first 7))
(ap std.first (ap pair 7 0))
(def never (ap error (symbol "never needed")))
