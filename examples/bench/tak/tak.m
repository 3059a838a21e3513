; Takeuchi's function of 3n, 2n and n: nested recursive calls with three arguments.

(defn tak [x y z]
  (if (lt? y x) (tak (tak (sub x 1) y z) (tak (sub y 1) z x) (tak (sub z 1) x y)) z))

(defn run [n] (tak (mul 3 n) (mul 2 n) n))

(def main (do [words args] (println (run ((parse-int (car words)) error id)))))
