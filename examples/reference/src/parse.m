; From text to expressions. A symbol is `(left chars)`, and a list is `(right expressions)`.

; `(code "a")` stands for 97.
(macro code (fn e (match e [(right [_ (left [char])]) (left (show char))])))

(defn space? [char] (or (eq? char (code " ")) (and (ge? char (code "\t")) (le? char (code "\r")))))

(defn ends-symbol? [char] (or (space? char) (any? (eq? char) ";\"()")))

(defn line-after [char line] (if (eq? char (code "\n")) (inc line) line))

(defn skip-comment [input]
  (match input [(cons char rest) (if (eq? char (code "\n")) input (skip-comment rest))] [nil nil]))

; `items` are the finished expressions of the innermost open list, last first. `open` has a pair for
; each open list: the line of its parenthesis, and the items before that.
(defn parse [path source]
  (letrec [fail (fn [line message] (error (concat [path ":" (show line) ": " message])))
           between
             (fn [input line items open]
               (match input
                 [nil
                  (match open
                    [nil (reverse items)]
                    [(cons (pair start _) _) (fail start "this parenthesis is never closed")])]
                 [(cons char rest)
                  (cond
                    [(space? char) (between rest (line-after char line) items open)]
                    [(eq? char (code ";")) (between (skip-comment rest) line items open)]
                    [(eq? char (code "(")) (between rest line nil (cons (pair line items) open))]
                    [(eq? char (code ")")) (close rest line items open)]
                    [(eq? char (code "\"")) (literal nil rest line items open)]
                    [else (inline nil input line items open)])]))
           close
             (fn [input line items open]
               (match open
                 [nil (fail line "this parenthesis closes nothing")]
                 [(cons (pair _ before) outer)
                  (between input line (cons (right (reverse items)) before) outer)]))
           finish
             (fn [chars input line items open]
               (between input line (cons (left (text (reverse chars))) items) open))
           inline
             (fn [chars input line items open]
               (if (or (nil? input) (ends-symbol? (car input)))
                 (finish chars input line items open)
                 (inline (cons (car input) chars) (cdr input) line items open)))
           literal
             (fn [chars input line items open]
               (match input
                 [nil (fail line "a quoted symbol is never closed")]
                 [(cons char rest)
                  (cond
                    [(eq? char (code "\"")) (finish chars rest line items open)]
                    [(and (eq? char (code "\\")) (not (nil? rest)))
                     (literal (cons (car rest) chars)
                              (cdr rest)
                              (line-after (car rest) line)
                              items
                              open)]
                    [else (literal (cons char chars) rest (line-after char line) items open)])]))]
    (between source 1 nil nil)))
