; Pure functions on integers are first tried on small ones. Whatever stops that, the result is right.

(defn factorial [n] (if (0? n) 1 (mul n (factorial (dec n)))))
(defn doubled [n x] (if (0? n) x (doubled (dec n) (add x x))))
(defn lowered [n x] (if (0? n) x (lowered (dec n) (sub x 2305843009213693952))))
(defn mixed [n x]
  (if (le? n 0)
    x
    (mixed (sub n 1) (bit-xor (shift-left x 7) (bit-or n (bit-and 255 (shift-right x 3)))))))
(defn divided [n a b]
  (if (0? n) 0 (add (divided (dec n) a b) (add (add (div a b) (mod a b)) (add (quot a b) (rem a b))))))
(defn flips [n flag] (if (0? n) flag (flips (dec n) (if flag false true))))
(defn halved [n x] (if (0? n) x (halved (dec n) (add (div x 4) (mod x 8)))))
(defn total [n] (if (0? n) 0 (add (factorial n) (total (dec n)))))

[(factorial 5) (factorial 25) (total 4) (total 21)]
[(doubled 3 5) (doubled 64 -1) (doubled 1 (factorial 25)) (lowered 2 0) (lowered 3 0)]
[(mixed 2 1) (mixed 10 1)]
[(divided 2 7 2) (divided 1 -7 2) (divided 1 7 -2) (divided 1 -4611686018427387904 -1)]
[(halved 2 1001) (halved 2 -1001) (flips 3 true) (flips 4 true)]
(divided 3 1 0)
