(import (except (chezscheme) random))

(define (return x) (lambda (state) (cons x state)))

(define (bind action next)
  (lambda (state) (let ([result (action state)]) ((next (car result)) (cdr result)))))

(define (get state) (cons state state))
(define (put state) (lambda (_) (cons 0 state)))

(define random
  (bind get
        (lambda (seed)
          (bind (put (fxremainder (fx* seed 48271) 2147483647))
                (lambda (_) (return (fxremainder seed 100)))))))

(define (walk depth)
  (if (fx= depth 0)
      random
      (bind (walk (fx- depth 1))
            (lambda (a) (bind (walk (fx- depth 1)) (lambda (b) (return (fx+ a b))))))))

(define (repeat n total)
  (if (fx= n 0) (return total) (bind (walk 10) (lambda (x) (repeat (fx- n 1) (fx+ total x))))))

(printf "~a\n" (car ((repeat (string->number (cadr (command-line))) 0) 1)))
