; The postfix language and Vitamin have no command line of their own, so they borrow M's.

(defn argument [position] (do [words args] (impure ((parse-int (nth position words)) error id))))
