(import (chezscheme))

(define (prime? n divisor)
  (cond
    [(fx> (fx* divisor divisor) n) #t]
    [(fx= (fxremainder n divisor) 0) #f]
    [else (prime? n (fx+ divisor 1))]))

(define (count-primes n limit count)
  (if (fx< n limit) (count-primes (fx+ n 1) limit (if (prime? n 2) (fx+ count 1) count)) count))

(printf "~a\n" (count-primes 2 (string->number (cadr (command-line))) 0))
