; An interpreter for a small functional language, which runs Fibonacci of n. Variables are
; positions in the environment; a function finds its argument at 0 and itself at 1.

(data term
  (literal n)
  (variable index)
  (plus a b)
  (if-less a b then otherwise)
  (function body)
  (call f argument))

(data value (integer n) (closure body environment))

(defn as-integer [v] (match v [(integer n) n] [_ (error "expected an integer")]))

(defn evaluate [e environment]
  (match e
    [(literal n) (integer n)]
    [(variable index) (nth index environment)]
    [(plus a b)
     (integer (add (as-integer (evaluate a environment)) (as-integer (evaluate b environment))))]
    [(if-less a b then otherwise)
     (if (lt? (as-integer (evaluate a environment)) (as-integer (evaluate b environment)))
       (evaluate then environment)
       (evaluate otherwise environment))]
    [(function body) (closure body environment)]
    [(call f argument)
     (let [callee (evaluate f environment)]
       (match callee
         [(closure body captured)
          (evaluate body (cons (evaluate argument environment) (cons callee captured)))]
         [_ (error "expected a function")]))]))

(defn recur [offset] (call (variable 1) (plus (variable 0) (literal offset))))

(def fib (function (if-less (variable 0) (literal 2) (variable 0) (plus (recur -1) (recur -2)))))

(defn run [n] (as-integer (evaluate (call fib (literal n)) nil)))

(def main (do [words args] (println (run ((parse-int (car words)) error id)))))
