(import (chezscheme))

(define (tak x y z)
  (if (fx< y x) (tak (tak (fx- x 1) y z) (tak (fx- y 1) z x) (tak (fx- z 1) x y)) z))

(define (run n) (tak (fx* 3 n) (fx* 2 n) n))

(printf "~a\n" (run (string->number (cadr (command-line)))))
