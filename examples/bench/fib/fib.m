; The n-th Fibonacci number, by two recursive calls that are not tail calls.

(defn fib [n] (if (lt? n 2) n (add (fib (sub n 1)) (fib (sub n 2)))))

(def main (do [words args] (println (fib ((parse-int (car words)) error id)))))
