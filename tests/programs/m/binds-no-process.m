(defn after [x] (do (println "first") x))
(after 1)
