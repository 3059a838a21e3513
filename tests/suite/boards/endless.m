(defn depth [n] (if (eq? n 5) 0 (sub 1 (depth (bit-xor n 1)))))

(depth 4)
(depth 0)
