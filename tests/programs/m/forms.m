#!/usr/bin/env m2c
# Every form of the default dialect, and how names are found.

((fn a b (sub a b)) 5 3)
((fn [a "b c" _ ""] a) 1 2 3 4)
(ap (add) 1 (2))
((fn [x x] x) 1 2)
[0x1f -0b11 007 (list) (symbol a#b) "\u{e9}\t\\"]
(add later (def inner (mul later 2)))
(def later 7)
inner
(defs (def made 1) (inc made))
(defn constant [] 9)
(constant)

(let [x 1 y (inc x) x (mul y 10)] [x y])
(letrec [down (fn n (if (0? n) "down" (up (dec n)))) up (fn n (if (0? n) "up" (down (dec n))))]
  [(down 10) (down 11)])
(cond [false (error "skipped")] [(lt? 1 2) "second"] [else (error "skipped")])
[(and) (or) (and true false (error "skipped")) (or false true (error "skipped"))]

(def twice (print "."))
(do twice [a (impure 1)] twice [b (impure (inc a))] (println [a b]))
((impure 4) (fn n (println (mul n n))))
(process? (do twice (error "never run")))

(quote (f "t" [x] (unquote (left "y")) (splice []) (splice [(quote z)])))

;; A program's names hide the prelude's, and change nothing that the prelude does.
(def append "mine")
(def 100 "hundred")
(defn data [x] [x x])
(data 1)
[append 100 (std.append [1] [2])]
(quote ((splice [(left "a")]) b))
((fn [if cons nil list] (std.cond [(if cons) [nil list]])) not false 1 2)
((fn else (cond [else 1] [true 2])) false)

(def main (println "last"))
"before main"
