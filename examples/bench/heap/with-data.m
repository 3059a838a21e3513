; heap.m with `data`, `match` and `if`.

(data heap empty (node rank key a b))

(defn rank [h] (match h [empty 0] [(node r _ _ _) r]))

(defn join [key a b]
  (if (ge? (rank a) (rank b)) (node (add (rank b) 1) key a b) (node (add (rank a) 1) key b a)))

(defn merge [g h]
  (match g
    [empty h]
    [(node _ x a b)
     (match h
       [empty g]
       [(node _ y c d) (if (le? x y) (join x a (merge b h)) (join y c (merge g d)))])]))

(defn insert [key h] (merge (node 1 key empty empty) h))

(defn fill [count h] (if (eq? count 0) h (fill (sub count 1) (insert count h))))

(defn simulate [n seed h]
  (match h
    [empty 0]
    [(node _ now a b)
     (if (eq? n 0)
       now
       (simulate (sub n 1)
                 (mod (mul seed 48271) 2147483647)
                 (insert (add now (mod seed 100000)) (merge a b))))]))

(defn run [n] (simulate n 1 (fill 10000 empty)))

(def main (do [words args] (println (run ((parse-int (car words)) error id)))))
