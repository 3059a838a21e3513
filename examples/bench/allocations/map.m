; Maps over a list that nothing else holds, once a pass.

(defn repeat [passes xs] (if (eq? passes 0) xs (repeat (sub passes 1) (map (add passes) xs))))

(defn run [items passes] (sum (repeat passes (range 0 items))))

(def main
  (do [words args]
      (match (map (fn word ((parse-int word) error id)) words)
        [[items passes] (println (run items passes))]
        [_ (error "usage: ITEMS PASSES")])))
