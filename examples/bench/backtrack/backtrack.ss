(import (chezscheme))

(define (answer x) (lambda (succeed fail) (succeed x fail)))
(define (nothing succeed fail) (fail))

(define (then search next)
  (lambda (succeed fail) (search (lambda (x retry) ((next x) succeed retry)) fail)))

(define (between low high)
  (lambda (succeed fail)
    (if (fx> low high)
        (fail)
        (succeed low (lambda () ((between (fx+ low 1) high) succeed fail))))))

(define (check a b c) (if (fx= (fx+ (fx* a a) (fx* b b)) (fx* c c)) (answer c) nothing))

(define (triples n)
  (then (between 1 n)
        (lambda (a)
          (then (between a n) (lambda (b) (then (between b n) (lambda (c) (check a b c))))))))

(define (count search) (search (lambda (x retry) (fx+ 1 (retry))) (lambda () 0)))

(printf "~a\n" (count (triples (string->number (cadr (command-line))))))
