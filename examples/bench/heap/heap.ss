(import (except (chezscheme) merge))

;; The empty heap is #f.
(define-record-type node (sealed #t) (nongenerative) (fields rank key a b))

(define (rank h) (if h (node-rank h) 0))

(define (join key a b)
  (if (fx>= (rank a) (rank b))
      (make-node (fx+ (rank b) 1) key a b)
      (make-node (fx+ (rank a) 1) key b a)))

(define (merge g h)
  (cond
    [(not g) h]
    [(not h) g]
    [(fx<= (node-key g) (node-key h)) (join (node-key g) (node-a g) (merge (node-b g) h))]
    [else (join (node-key h) (node-a h) (merge g (node-b h)))]))

(define (insert key h) (merge (make-node 1 key #f #f) h))
(define (fill count h) (if (fx= count 0) h (fill (fx- count 1) (insert count h))))

(define (simulate n seed h)
  (cond
    [(not h) 0]
    [(fx= n 0) (node-key h)]
    [else
     (simulate (fx- n 1)
               (fxremainder (fx* seed 48271) 2147483647)
               (insert (fx+ (node-key h) (fxremainder seed 100000))
                       (merge (node-a h) (node-b h))))]))

(printf "~a\n" (simulate (string->number (cadr (command-line))) 1 (fill 10000 #f)))
