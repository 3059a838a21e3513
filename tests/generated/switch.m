; A match on many constructors is a switch, and constant cells are static. (-O2)

(data term (number n) (plus a b) (times a b) (minus a) unknown)

(defn value [x term]
  (match term
    [(number n) n]
    [(plus a b) (add (value x a) (value x b))]
    [(times a b) (mul (value x a) (value x b))]
    [(minus a) (neg (value x a))]
    [unknown x]))

(value 5 (plus (number 1) (minus (times (plus unknown (number 2)) (minus unknown)))))
