(macro refuses (fn _ (error "expected a table")))
(macro number (fn _ 42))
(macro half-right (fn e (right [e 7])))
(macro circular (fn e (helper e)))
(defn helper [e] (circular e))
(macro sloppy (fn e (quote (ad 1 (unquote e)))))
(macro effect (fn e (println e)))
(extern c-abs "abs" [int] int "stdlib.h")
(macro calls-c (fn e (left (show (c-abs 1)))))

(refuses table)
(number x)
(half-right x)
(sloppy (mul 2 misspelt))
(effect x)
(calls-c x)

; The first call might have defined this, so it is not reported.
table
