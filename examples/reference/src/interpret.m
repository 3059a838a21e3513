; The interpreter. A function of the program is a function here too, and so are its processes,
; integers and texts. A macro can therefore be applied to what the parser gives, as it is.

(defn interpret [whole]
  (match whole
    [(program table statements)
     (for-each (fn statement (run-or-print (evaluate table nil statement))) statements)]))

(defn run-or-print [value] (if (process? value) value (println (show value))))

; `locals` are the values of the local names, innermost first.
(defn evaluate [table locals term]
  (match term
    [(local index) (nth index locals)]
    [(global name key)
     (match (find key table)
       [(right (definition _ _ body)) (evaluate table nil body)]
       [_ (evaluate table nil (not-defined name))])]
    [(number value) value]
    [(string value) value]
    [(primitive _ value) value]
    [(lambda body) (closure table locals body)]
    [(call function argument) ((evaluate table locals function) (evaluate table locals argument))]
    [(process result) (impure (evaluate table locals result))]
    [(definition _ name _) (evaluate table nil (named name))]
    [_ (error "defs belongs at the top level")]))

; What a name means if nothing defines it.
(defn not-defined [name]
  (match (parse-int name)
    [(right value) (number value)]
    [_ (call (named "std.error") (string (concat ["undefined name " name])))]))

(defn closure [table locals body]
  (match (shape-of body)
    [opaque (fn argument (evaluate table (cons argument locals) body))]
    [true-shape true]
    [false-shape false]
    [(pair-shape a b) (pair (nth a locals) (nth b locals))]
    [(left-shape a) (left (nth a locals))]
    [(right-shape a) (right (nth a locals))]))
