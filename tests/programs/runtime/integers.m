; Arithmetic on both sides of each word size's edge.
(defn around [bits]
  (let [edge (shift-left 1 bits) low (neg edge)]
    [(inc (dec edge)) (sub low 1) (div low -1) (quot low -1) (mul (dec edge) -3) (mod low 7)
     (bit-xor low -1) (shift-right (sub low 1) bits)]))

(for-each (fn bits (println (around bits))) [14 30 62])
(mod (pow 3 200) 340282366920938463463374607431768211507)
[40000 -2147483649 4611686018427387904 -18446744073709551616]
(parse-int "-000123456789012345678901234567890")
((nth 0 [(pow 2 64)]) id id)
(equal? (pow 4 40) (shift-left 1 80))
(exit (sub -253 (pow 2 70)))
