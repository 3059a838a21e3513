(import (chezscheme))

(define (fib n) (if (fx< n 2) n (fx+ (fib (fx- n 1)) (fib (fx- n 2)))))

(printf "~a\n" (fib (string->number (cadr (command-line)))))
