(import (chezscheme))

(define (pipeline k)
  (let* ([numbers (iota 10000)]
         [scaled (map (lambda (x) (fx+ (fx* x k) 1)) numbers)]
         [products (map (lambda (p) (fx* (car p) (cdr p))) (map cons scaled (reverse numbers)))]
         [kept (filter (lambda (x) (not (fx= (fxremainder x 3) 0))) (append products scaled))])
    (fx+ (length kept) (fold-left (lambda (total x) (fx+ total (fxremainder x 1000))) 0 kept))))

(define (run n) (fold-left fx+ 0 (map pipeline (iota n))))

(printf "~a\n" (run (string->number (cadr (command-line)))))
