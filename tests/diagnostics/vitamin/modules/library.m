(defn apply [f] (f 1))
