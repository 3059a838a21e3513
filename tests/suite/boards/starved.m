; Allocates cells, closures, texts and big integers, some of them for a global.
(def powers (map (fn n (pow 2 (mul n 40))) (range 0 3)))

(def main (println (show (map show powers))))
