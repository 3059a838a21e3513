; An argument that is never used is still evaluated.

(defn ignore [x y] (if (0? y) 0 (ignore x (dec y))))

(defn ratio [n] (div 1 n))

(ignore (ratio 1) 2)
(ignore (ratio 0) 2)
