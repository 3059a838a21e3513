; Functions that tail-call each other share one C function. (-O0 --library)

(defn even? [xs] (match xs [nil true] [(cons _ rest) (odd? rest)]))

(defn odd? [xs] (match xs [nil false] [(cons _ rest) (even? rest)]))

(export even? "has_even_length" [text] bool)
(export odd? "has_odd_length" [text] bool)
