(defn double [x]
  (add x x)

(def y (double 2))

(def z (if true))

(defn triple [x]
  (add x (double x
