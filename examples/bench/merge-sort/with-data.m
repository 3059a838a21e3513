; merge-sort.m with `data`, `match` and `if`.

(data halves (both a b))

(data chain empty (link head tail))

(defn merge [xs ys]
  (match xs
    [empty ys]
    [(link x xt)
     (match ys
       [empty xs]
       [(link y yt) (if (le? x y) (link x (merge xt ys)) (link y (merge xs yt)))])]))

(defn deal [items xs ys]
  (match items [empty (both xs ys)] [(link head tail) (deal tail (link head ys) xs)]))

(defn merge-sort [items]
  (match items
    [(link _ (link _ _))
     (match (deal items empty empty) [(both xs ys) (merge (merge-sort xs) (merge-sort ys))])]
    [_ items]))

(defn randoms [count seed items]
  (if (eq? count 0)
    items
    (randoms (sub count 1) (mod (mul seed 48271) 2147483647) (link (mod seed 1000000) items))))

(defn mix [hash items]
  (match items
    [empty hash]
    [(link head tail) (mix (mod (add (mul hash 31) head) 1000000007) tail)]))

(defn run [n hash]
  (if (eq? n 0) hash (run (sub n 1) (mix hash (merge-sort (randoms 20000 n empty))))))

(def main (do [words args] (println (run ((parse-int (car words)) error id) 0))))
