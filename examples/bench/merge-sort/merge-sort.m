; Merge sort of n lists of 20,000 numbers, on pairs, sums and lists made of lambdas.

(defn both [a b k] (k a b))

(defn this [x on-this _] (on-this x))

(defn that [x _ on-that] (on-that x))

(def empty (this id))

(defn link [head tail] (that (both head tail)))

(defn inspect [items on-empty on-link] (items on-empty (fn cell (cell on-link))))

(defn merge [xs ys]
  (inspect xs
    (fn _ ys)
    (fn [x xt]
      (inspect ys
        (fn _ xs)
        (fn [y yt] ((le? x y) (fn _ (link x (merge xt ys))) (fn _ (link y (merge xs yt))) id))))))

(defn deal [items xs ys]
  (inspect items (fn _ (both xs ys)) (fn [head tail] (deal tail (link head ys) xs))))

(defn merge-sort [items]
  (inspect items
    (fn _ items)
    (fn [_ tail]
      (inspect tail
        (fn _ items)
        (fn [_ _] (deal items empty empty (fn [xs ys] (merge (merge-sort xs) (merge-sort ys)))))))))

(defn randoms [count seed items]
  ((eq? count 0)
    (fn _ items)
    (fn _ (randoms (sub count 1) (mod (mul seed 48271) 2147483647) (link (mod seed 1000000) items)))
    id))

(defn mix [hash items]
  (inspect items (fn _ hash) (fn [head tail] (mix (mod (add (mul hash 31) head) 1000000007) tail))))

(defn run [n hash]
  ((eq? n 0) (fn _ hash) (fn _ (run (sub n 1) (mix hash (merge-sort (randoms 20000 n empty))))) id))

(def main (do [words args] (println (run ((parse-int (car words)) error id) 0))))
