(import (chezscheme))

(define (safe? column distance placed)
  (or (null? placed)
      (let ([other (car placed)])
        (and (not (fx= other column))
             (not (fx= (fxabs (fx- other column)) distance))
             (safe? column (fx+ distance 1) (cdr placed))))))

(define (solutions n row placed) (if (fx= row n) 1 (try-columns n row placed 0 0)))

(define (try-columns n row placed column count)
  (if (fx= column n)
      count
      (let ([found (if (safe? column 1 placed) (solutions n (fx+ row 1) (cons column placed)) 0)])
        (try-columns n row placed (fx+ column 1) (fx+ count found)))))

(printf "~a\n" (solutions (string->number (cadr (command-line))) 0 '()))
