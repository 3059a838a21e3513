(import (chezscheme))

;; A leaf is #f.
(define-record-type node (sealed #t) (nongenerative) (fields l v r))

(define (build depth v)
  (and (fx> depth 0)
       (make-node (build (fx- depth 1) (fx* 2 v)) v (build (fx- depth 1) (fx+ (fx* 2 v) 1)))))

(define (total t) (if t (fx+ (total (node-l t)) (node-v t) (total (node-r t))) 0))

(define (churn count depth result)
  (if (fx= count 0) result (churn (fx- count 1) depth (fx+ result (total (build depth count))))))

(define (churn-depths depth n result)
  (if (fx> depth n)
      result
      (churn-depths (fx+ depth 4) n (churn (expt 2 (fx+ (fx- n depth) 4)) depth result))))

(define (run n)
  (let* ([kept (build n 1)] [churned (churn-depths 4 n 0)]) (fx+ churned (total kept))))

(printf "~a\n" (run (string->number (cadr (command-line)))))
