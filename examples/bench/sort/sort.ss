(import (chezscheme))

(define (randoms count seed items)
  (if (fx= count 0)
      items
      (randoms (fx- count 1)
               (fxremainder (fx* seed 48271) 2147483647)
               (cons (fxremainder seed 1000000) items))))

(define (mix hash item) (fxremainder (fx+ (fx* hash 31) item) 1000000007))

(define (run n hash)
  (if (fx= n 0) hash (run (fx- n 1) (fold-left mix hash (sort fx< (randoms 50000 n '()))))))

(printf "~a\n" (run (string->number (cadr (command-line))) 0))
