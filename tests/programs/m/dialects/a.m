;; The files share their names, and each keeps its dialect.

(macro* backwards (fn es (right (reverse es))))
(defn from-default [x] (add x from-spec))
(from-paper 1)
