(import (chezscheme))

(define (steps n count)
  (cond
    [(fx= n 1) count]
    [(fxeven? n) (steps (fxquotient n 2) (fx+ count 1))]
    [else (steps (fx+ (fx* 3 n) 1) (fx+ count 1))]))

(define (longest start limit best)
  (if (fx< start limit) (longest (fx+ start 1) limit (fxmax best (steps start 0))) best))

(printf "~a\n" (longest 1 (string->number (cadr (command-line))) 0))
