(import (chezscheme))

(define (digit-at x q r t) (div (+ (* q x) r) t))

(define (digits n k q r t)
  (if (= n 0)
      '()
      (let ([digit (digit-at 3 q r t)])
        (if (= digit (digit-at 4 q r t))
            (cons digit (digits (- n 1) k (* q 10) (* (- r (* digit t)) 10) t))
            (let ([odd (+ (* 2 k) 1)])
              (digits n (+ k 1) (* q k) (* (+ (* q 2) r) odd) (* t odd)))))))

(printf "~{~a~}\n" (digits (string->number (cadr (command-line))) 1 1 0 1))
