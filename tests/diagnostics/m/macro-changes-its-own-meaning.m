(macro define-if (fn e (if true (quote (macro* if car)) e)))
(define-if now)
