; m2c: m-spec
; Macros that use other macros, make definitions, and come after their uses.

(def list2 (fn a b (ap cons a (ap cons b nil))))
(def form (fn head rest (ap right (ap cons (ap left head) rest))))

; Any name can be called as a macro.
(quoted hello)
(def quoted (fn e (ap form (symbol symbol) (ap cons e nil))))

(when (ap lt? 1 2) (quoted yes) (ap error (quoted no)))
(def delay (fn e (ap form (quoted fn) (ap list2 (ap left (quoted _)) e))))
(macro* when
  (fn es
    (ap form (quoted ap)
      (ap cons (ap car es)
        (ap cons (ap delay (ap car (ap cdr es)))
                 (ap list2 (ap delay (ap car (ap cdr (ap cdr es)))) (ap left (quoted id))))))))

; The second use needs a definition that the first one makes.
(macro constant (fn name (ap form (quoted def) (ap list2 name (ap left (quoted 42))))))
(macro by-answer (fn _ (when (ap eq? answer 42) (ap left (quoted add)) (ap left (quoted sub)))))
(by-answer ignored answer 1)
(constant answer)

(macro* both (fn es (ap form (quoted defs) es)))
(both (def one 1) (def two (ap inc one)))
(ap (fn x (id (ap pair x two))) one)
