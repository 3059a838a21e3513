(import (except (chezscheme) merge))

(define (merge xs ys)
  (cond
    [(null? xs) ys]
    [(null? ys) xs]
    [(fx<= (car xs) (car ys)) (cons (car xs) (merge (cdr xs) ys))]
    [else (cons (car ys) (merge xs (cdr ys)))]))

(define (deal items xs ys)
  (if (null? items) (values xs ys) (deal (cdr items) (cons (car items) ys) xs)))

(define (merge-sort items)
  (if (or (null? items) (null? (cdr items)))
      items
      (let-values ([(xs ys) (deal items '() '())]) (merge (merge-sort xs) (merge-sort ys)))))

(define (randoms count seed items)
  (if (fx= count 0)
      items
      (randoms (fx- count 1)
               (fxremainder (fx* seed 48271) 2147483647)
               (cons (fxremainder seed 1000000) items))))

(define (mix hash item) (fxremainder (fx+ (fx* hash 31) item) 1000000007))

(define (run n hash)
  (if (fx= n 0) hash (run (fx- n 1) (fold-left mix hash (merge-sort (randoms 20000 n '()))))))

(printf "~a\n" (run (string->number (cadr (command-line))) 0))
