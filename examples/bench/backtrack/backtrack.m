; Continuation passing: counts the Pythagorean triples up to n by a backtracking search. A search
; takes what to do with an answer, and what to do when there are no more.

(defn answer [x] (fn [succeed fail] (succeed x fail)))

(def nothing (fn [_ fail] (fail 0)))

(defn then [search next] (fn [succeed fail] (search (fn [x retry] (next x succeed retry)) fail)))

(defn between [low high]
  (fn [succeed fail]
    (if (gt? low high) (fail 0) (succeed low (fn _ (between (add low 1) high succeed fail))))))

(defn check [a b c] (if (eq? (add (mul a a) (mul b b)) (mul c c)) (answer c) nothing))

(defn triples [n]
  (then (between 1 n) (fn a (then (between a n) (fn b (then (between b n) (fn c (check a b c))))))))

(defn count [search] (search (fn [_ retry] (add 1 (retry 0))) (fn _ 0)))

(def main (do [words args] (println (count (triples ((parse-int (car words)) error id))))))
