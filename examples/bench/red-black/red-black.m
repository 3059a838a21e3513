; Inserts n pseudo-random keys into a red-black tree, then prints its size and height.

(data colour red black)

(data tree leaf (node colour smaller key larger))

(defn balance-left [l k r]
  (match l
    [(node red (node red a x b) y c) (node red (node black a x b) y (node black c k r))]
    [(node red a x (node red b y c)) (node red (node black a x b) y (node black c k r))]
    [_ (node black l k r)]))

(defn balance-right [l k r]
  (match r
    [(node red (node red b y c) z d) (node red (node black l k b) y (node black c z d))]
    [(node red b y (node red c z d)) (node red (node black l k b) y (node black c z d))]
    [_ (node black l k r)]))

(defn descend [key t]
  (match t
    [leaf (node red leaf key leaf)]
    [(node red l k r)
     (cond
       [(lt? key k) (node red (descend key l) k r)]
       [(gt? key k) (node red l k (descend key r))]
       [else t])]
    [(node black l k r)
     (cond
       [(lt? key k) (balance-left (descend key l) k r)]
       [(gt? key k) (balance-right l k (descend key r))]
       [else t])]))

(defn insert [key t] (match (descend key t) [(node _ l k r) (node black l k r)] [leaf leaf]))

(defn fill [n seed t]
  (if (eq? n 0) t (fill (sub n 1) (mod (mul seed 48271) 2147483647) (insert (mod seed 200000) t))))

(defn size [t] (match t [leaf 0] [(node _ l _ r) (add (size l) (add 1 (size r)))]))

(defn height [t] (match t [leaf 0] [(node _ l _ r) (add 1 (max (height l) (height r)))]))

(defn run [n] (let [t (fill n 1 leaf)] (do (println (size t)) (println (height t)))))

(def main (do [words args] (run ((parse-int (car words)) error id))))
