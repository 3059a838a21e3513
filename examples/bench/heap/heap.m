; A leftist heap made of lambdas, as a queue of 10,000 events: n times, reschedules the earliest.

(defn empty [on-empty _] (on-empty id))

(defn node [rank key a b _ on-node] (on-node rank key a b))

(defn rank [h] (h (fn _ 0) (fn [r _ _ _] r)))

(defn join [key a b]
  ((ge? (rank a) (rank b))
    (fn _ (node (add (rank b) 1) key a b))
    (fn _ (node (add (rank a) 1) key b a))
    id))

(defn merge [g h]
  (g (fn _ h)
     (fn [_ x a b]
       (h (fn _ g)
          (fn [_ y c d]
            ((le? x y) (fn _ (join x a (merge b h))) (fn _ (join y c (merge g d))) id))))))

(defn insert [key h] (merge (node 1 key empty empty) h))

(defn fill [count h] ((eq? count 0) (fn _ h) (fn _ (fill (sub count 1) (insert count h))) id))

(defn simulate [n seed h]
  (h (fn _ 0)
     (fn [_ now a b]
       ((eq? n 0)
         (fn _ now)
         (fn _
           (simulate (sub n 1)
                     (mod (mul seed 48271) 2147483647)
                     (insert (add now (mod seed 100000)) (merge a b))))
         id))))

(defn run [n] (simulate n 1 (fill 10000 empty)))

(def main (do [words args] (println (run ((parse-int (car words)) error id)))))
