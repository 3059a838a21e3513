; A state monad: n times, a walk over a tree of calls that draws a random number at each leaf.

(defn return [x] (fn state (pair x state)))

(defn bind [action next] (fn state (match (action state) [(pair x after) (next x after)])))

(def get (fn state (pair state state)))

(defn put [state] (fn _ (pair 0 state)))

(def random
  (bind get (fn seed
    (bind (put (mod (mul seed 48271) 2147483647)) (fn _ (return (mod seed 100)))))))

(defn walk [depth]
  (if (eq? depth 0)
    random
    (bind (walk (sub depth 1)) (fn a (bind (walk (sub depth 1)) (fn b (return (add a b))))))))

(defn repeat [n total]
  (if (eq? n 0) (return total) (bind (walk 10) (fn x (repeat (sub n 1) (add total x))))))

(def main (do [words args] (println (first (repeat ((parse-int (car words)) error id) 0 1)))))
