; Keeps a few objects alive for a few turns each. Their sizes change from phase to phase.
(data block (small a) (large a b c d e f g))

(defn make [phase turn]
  (match (mod phase 4)
    [0 (range 0 (mod turn 5))]
    [1 (large turn turn turn turn turn turn turn)]
    [2 (concat (map show (range turn (add turn (mod turn 7)))))]
    [_ (small (if (0? (mod turn 3)) (show turn) (pair turn phase)))]))

; `old` lives for a hundred turns, among the others.
(defn turns [phase turn old a b c]
  (cond
    [(0? turn) [old a b c]]
    [(0? (mod turn 100)) (turns phase (dec turn) c a b (make phase turn))]
    [else (turns phase (dec turn) old b c (make phase turn))]))

(defn phases [phase last kept]
  (match kept
    [[old a b c] (if (eq? phase last) phase (phases (inc phase) last (turns phase 1000 old a b c)))]))

(def main
  (do [line read-line]
      (print (phases 0 (parse-int (line id id) id id) [0 0 0 0]))
      (println " thousand turns")))
