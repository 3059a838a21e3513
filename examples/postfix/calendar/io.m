; The atoms of calendar.pf.

; The year on the first line of input, or 2026 if there is no line.
(def read-year (do [line read-line] (impure (match line [(right typed) (to-year typed)] [_ 2026]))))

(defn to-year [typed] (match (parse-int typed) [(right year) year] [_ (error "not a year")]))

(defn two-digits [n] (concat [(show (div n 10)) (show (mod n 10))]))

(defn print-date [year month day]
  (println (concat [(show year) "-" (two-digits month) "-" (two-digits day)])))
