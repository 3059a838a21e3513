(import (chezscheme))

;; A term is a fixnum, the symbol x, or a list that starts with +, *, ^ or ln.
(define (plus a b)
  (cond
    [(and (fixnum? a) (fixnum? b)) (fx+ a b)]
    [(eq? a 0) b]
    [(eq? b 0) a]
    [else (list '+ a b)]))

(define (times a b)
  (cond
    [(and (fixnum? a) (fixnum? b)) (fx* a b)]
    [(or (eq? a 0) (eq? b 0)) 0]
    [(eq? a 1) b]
    [(eq? b 1) a]
    [else (list '* a b)]))

(define (power a b) (cond [(eq? b 0) 1] [(eq? b 1) a] [else (list '^ a b)]))

(define (derive e)
  (if (pair? e)
      (record-case e
        [(+) (a b) (plus (derive a) (derive b))]
        [(*) (a b) (plus (times a (derive b)) (times (derive a) b))]
        [(^) (a b)
         (plus (times (times b (power a (plus b -1))) (derive a))
               (times (times e (list 'ln a)) (derive b)))]
        [(ln) (a) (times (derive a) (power a -1))])
      (if (eq? e 'x) 1 0)))

(define (size e)
  (cond
    [(not (pair? e)) 1]
    [(eq? (car e) 'ln) (fx+ 1 (size (cadr e)))]
    [else (fx+ 1 (size (cadr e)) (size (caddr e)))]))

(define (derive-times n e) (if (fx= n 0) e (derive-times (fx- n 1) (derive e))))

(define (run k result)
  (if (fx= k 0) result (run (fx- k 1) (fx+ result (size (derive-times 7 `(^ (+ x ,k) x)))))))

(printf "~a\n" (run (string->number (cadr (command-line))) 0))
