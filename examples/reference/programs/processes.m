; m2c: m-spec
; Processes run only when they reach the top level; `main` comes last, and here it fails.

(def then (fn p q (ap p (fn _ q))))
(def greet (ap print (symbol "hello, ")))
(def unused (ap println (symbol never)))
(def count-down
  (fn n
    (ap n (fn _ (impure (symbol done))) (fn less (ap (ap println n) (fn _ (ap count-down less)))))))

(def main (ap (ap println (ap pair 1 true)) (fn _ (ap println nowhere))))

(ap then greet (ap then greet (ap println (symbol wörld))))
(ap (ap count-down 3) println)
(ap (impure 20) (fn x (impure (ap add x 1))) println)
