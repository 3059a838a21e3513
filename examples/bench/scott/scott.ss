(import (chezscheme))

;; Zero is #f, and a successor is a box.
(define (plus m n) (if m (box (plus (unbox m) n)) n))

(define (divides? d rest n)
  (cond
    [(not n) (not rest)]
    [rest (divides? d (unbox rest) (unbox n))]
    [else (divides? d d n)]))

(define (no-divisor? d n)
  (and d (or (not (unbox d)) (and (not (divides? d d n)) (no-divisor? (unbox d) n)))))

(define (sum-primes n)
  (and n (let ([p (unbox n)]) (if (no-divisor? p n) (plus n (sum-primes p)) (sum-primes p)))))

(define (from-integer i) (and (fx> i 0) (box (from-integer (fx- i 1)))))
(define (to-integer n count) (if n (to-integer (unbox n) (fx+ count 1)) count))

(printf "~a\n" (to-integer (sum-primes (from-integer (string->number (cadr (command-line))))) 0))
