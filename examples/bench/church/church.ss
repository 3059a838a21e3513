(import (chezscheme))

(define (zero f x) x)
(define (successor n) (lambda (f x) (f (n f x))))
(define (plus m n) (lambda (f x) (m f (n f x))))
(define (times m n) (lambda (f x) (m (lambda (y) (n f y)) x)))
(define (predecessor n) (car (n (lambda (p) (cons (cdr p) (successor (cdr p)))) (cons zero zero))))
(define (minus m n) (n predecessor m))
(define (from-integer i) (if (fx= i 0) zero (successor (from-integer (fx- i 1)))))
(define (to-integer n) (n (lambda (i) (fx+ i 1)) 0))
(define (term k) (let ([square (times k k)]) (minus (times k square) square)))

(define (sum-to n)
  (car (n (lambda (p) (cons (plus (car p) (term (cdr p))) (successor (cdr p))))
          (cons zero (successor zero)))))

(printf "~a\n" (to-integer (sum-to (from-integer (string->number (cadr (command-line)))))))
