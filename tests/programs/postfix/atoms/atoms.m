(defn gcd [a b] (if (0? b) a (gcd b (mod a b))))

(def answer 42)

(defn trace [n] (do (println n) (impure n)))

(defn say [n] (println (concat ["said " (show n)])))

(def read-number
  (do [line read-line]
      (impure (match line [(right typed) (match (parse-int typed) [(right n) n] [_ -1])] [_ -2]))))

(defn encoded-two [_] (right (right (left id))))

(defn % [a b] (rem a b))
