; Under --ints small, with values that fit any target until the last.
(defn all [a b] [(add a b) (sub a b) (mul a b) (div a b) (mod a b) (quot a b) (rem a b)])
(defn bits [a b] [(bit-and a b) (bit-or a b) (bit-xor a b) (shift-left a 3) (shift-right a 2)])
(defn double [n] (double (mul n 2)))

(for-each (fn p (do (println (p all)) (println (p bits)))) (zip [7 -7 7 -7] [2 2 -2 -2]))
[(pow -2 13) (pow 0 0) (shift-left 0 1000) (shift-right -1 1000)]
(map parse-int ["-16384" "+7" "" "1x"])
(double 1)
