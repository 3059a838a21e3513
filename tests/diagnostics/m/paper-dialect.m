; m2c: m-paper
(ap add 1 2)
(def const (fn x (fn "" x)))
