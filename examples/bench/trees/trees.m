; Builds, sums and drops many binary trees, while one of depth n stays alive.

(data tree leaf (node l v r))

(defn build [depth v]
  (if (eq? depth 0)
    leaf
    (node (build (sub depth 1) (mul 2 v)) v (build (sub depth 1) (add (mul 2 v) 1)))))

(defn total [t] (match t [leaf 0] [(node l v r) (add (total l) (add v (total r)))]))

(defn churn [count depth result]
  (if (eq? count 0) result (churn (sub count 1) depth (add result (total (build depth count))))))

(defn churn-depths [depth n result]
  (if (gt? depth n)
    result
    (churn-depths (add depth 4) n (churn (pow 2 (add (sub n depth) 4)) depth result))))

(defn run [n] (let [kept (build n 1) churned (churn-depths 4 n 0)] (add churned (total kept))))

(def main (do [words args] (println (run ((parse-int (car words)) error id)))))
