(defn scale [factor add] (def scaled (add factor 2)))
