; Builds a list out of the program's own pairs and sums, then walks it once a pass.

(defn both [a b k] (k a b))

(defn this [x on-this _] (on-this x))

(defn that [x _ on-that] (on-that x))

(defn build [n] ((eq? n 0) (fn _ (this id)) (fn _ (that (both n (build (sub n 1))))) id))

(defn walk [chain total]
  (chain (fn _ total) (fn cell (cell (fn [head tail] (walk tail (add total head)))))))

(defn repeat [passes chain total]
  (if (eq? passes 0) total (repeat (sub passes 1) chain (walk chain total))))

(defn run [items passes] (repeat passes (build items) 0))

(def main
  (do [words args]
      (match (map (fn word ((parse-int word) error id)) words)
        [[items passes] (println (run items passes))]
        [_ (error "usage: ITEMS PASSES")])))
