(import (chezscheme))

;; A term is a tagged list; a value is a fixnum or a closure.
(define-record-type closure (sealed #t) (nongenerative) (fields body environment))

(define (evaluate e environment)
  (record-case e
    [(literal) (n) n]
    [(variable) (index) (list-ref environment index)]
    [(plus) (a b) (fx+ (evaluate a environment) (evaluate b environment))]
    [(if-less) (a b then otherwise)
     (if (fx< (evaluate a environment) (evaluate b environment))
         (evaluate then environment)
         (evaluate otherwise environment))]
    [(function) (body) (make-closure body environment)]
    [(call) (f argument)
     (let ([callee (evaluate f environment)])
       (evaluate (closure-body callee)
                 (cons* (evaluate argument environment) callee (closure-environment callee))))]))

(define (recur offset) `(call (variable 1) (plus (variable 0) (literal ,offset))))

(define fib
  `(function (if-less (variable 0) (literal 2) (variable 0) (plus ,(recur -1) ,(recur -2)))))

(define (run n) (evaluate `(call ,fib (literal ,n)) '()))

(printf "~a\n" (run (string->number (cadr (command-line)))))
