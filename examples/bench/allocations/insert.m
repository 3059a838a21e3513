; Inserts distinct keys into a search tree that nothing else holds; later passes find them there.

(data tree leaf (node smaller key larger))

(defn insert [x t]
  (match t
    [leaf (node leaf x leaf)]
    [(node l k r)
     (cond
       [(lt? x k) (node (insert x l) k r)]
       [(gt? x k) (node l k (insert x r))]
       [else t])]))

(defn fill [n t] (if (eq? n 0) t (fill (sub n 1) (insert (mod (mul n 7919) 10007) t))))

(defn size [t] (match t [leaf 0] [(node l _ r) (add (size l) (add 1 (size r)))]))

(defn repeat [passes items t] (if (eq? passes 0) t (repeat (sub passes 1) items (fill items t))))

(defn run [items passes] (size (repeat passes items leaf)))

(def main
  (do [words args]
      (match (map (fn word ((parse-int word) error id)) words)
        [[items passes] (println (run items passes))]
        [_ (error "usage: ITEMS PASSES")])))
