; The seventh derivative of (x + k)^x for each k up to n, simplified; prints their total size.

(data term (number n) x (plus a b) (times a b) (power a b) (ln a))

(defn make-plus [a b]
  (match (pair a b)
    [(pair (number m) (number n)) (number (add m n))]
    [(pair (number 0) _) b]
    [(pair _ (number 0)) a]
    [_ (plus a b)]))

(defn make-times [a b]
  (match (pair a b)
    [(pair (number m) (number n)) (number (mul m n))]
    [(pair (number 0) _) a]
    [(pair _ (number 0)) b]
    [(pair (number 1) _) b]
    [(pair _ (number 1)) a]
    [_ (times a b)]))

(defn make-power [a b]
  (match b
    [(number 0) (number 1)]
    [(number 1) a]
    [_ (power a b)]))

(defn derive [e]
  (match e
    [(number _) (number 0)]
    [x (number 1)]
    [(plus a b) (make-plus (derive a) (derive b))]
    [(times a b) (make-plus (make-times a (derive b)) (make-times (derive a) b))]
    [(power a b)
     (make-plus (make-times (make-times b (make-power a (make-plus b (number -1)))) (derive a))
                (make-times (make-times e (ln a)) (derive b)))]
    [(ln a) (make-times (derive a) (make-power a (number -1)))]))

(defn size [e]
  (match e
    [(plus a b) (add 1 (add (size a) (size b)))]
    [(times a b) (add 1 (add (size a) (size b)))]
    [(power a b) (add 1 (add (size a) (size b)))]
    [(ln a) (add 1 (size a))]
    [_ 1]))

(defn derive-times [n e] (if (eq? n 0) e (derive-times (sub n 1) (derive e))))

(defn run [k result]
  (if (eq? k 0)
    result
    (run (sub k 1) (add result (size (derive-times 7 (power (plus x (number k)) x)))))))

(def main (do [words args] (println (run ((parse-int (car words)) error id) 0))))
