(import (chezscheme))

;; A leaf is #f.
(define-record-type node (sealed #t) (nongenerative) (fields red? smaller key larger))

(define (red l k r) (make-node #t l k r))
(define (black l k r) (make-node #f l k r))
(define (red? t) (and t (node-red? t)))
(define (blacken t) (black (node-smaller t) (node-key t) (node-larger t)))

(define (balance-left l k r)
  (cond
    [(not (red? l)) (black l k r)]
    [(red? (node-smaller l))
     (red (blacken (node-smaller l)) (node-key l) (black (node-larger l) k r))]
    [(red? (node-larger l))
     (let ([middle (node-larger l)])
       (red (black (node-smaller l) (node-key l) (node-smaller middle))
            (node-key middle)
            (black (node-larger middle) k r)))]
    [else (black l k r)]))

(define (balance-right l k r)
  (cond
    [(not (red? r)) (black l k r)]
    [(red? (node-smaller r))
     (let ([middle (node-smaller r)])
       (red (black l k (node-smaller middle))
            (node-key middle)
            (black (node-larger middle) (node-key r) (node-larger r))))]
    [(red? (node-larger r))
     (red (black l k (node-smaller r)) (node-key r) (blacken (node-larger r)))]
    [else (black l k r)]))

(define (descend key t)
  (if t
      (let ([l (node-smaller t)] [k (node-key t)] [r (node-larger t)])
        (cond
          [(fx< key k)
           (if (node-red? t) (red (descend key l) k r) (balance-left (descend key l) k r))]
          [(fx> key k)
           (if (node-red? t) (red l k (descend key r)) (balance-right l k (descend key r)))]
          [else t]))
      (red #f key #f)))

(define (insert key t) (blacken (descend key t)))

(define (fill n seed t)
  (if (fx= n 0)
      t
      (fill (fx- n 1)
            (fxremainder (fx* seed 48271) 2147483647)
            (insert (fxremainder seed 200000) t))))

(define (size t) (if t (fx+ (size (node-smaller t)) 1 (size (node-larger t))) 0))
(define (height t) (if t (fx+ 1 (fxmax (height (node-smaller t)) (height (node-larger t)))) 0))

(let ([t (fill (string->number (cadr (command-line))) 1 #f)])
  (printf "~a\n~a\n" (size t) (height t)))
