;;; Text.

; A value as the text that a top-level expression prints.
(%inline show [value] (%show value))

; The text of a list of code points.
(%inline text [characters]
  (if (%is-text characters) characters (%text-from-list (%integers characters))))

(defn %integers [items]
  (match items [nil nil] [(cons item rest) (cons (%as-integer item) (%integers rest))]))

; A list of texts, joined into one.
(defn concat [texts] (%text-concat (%texts texts)))

(defn %texts [items]
  (match items [nil nil] [(cons item rest) (cons (%as-text item) (%texts rest))]))

; The parts of a text between the occurrences of a code point, empty ones included.
(%inline split [character whole]
  (%text-split (%as-text whole) (%text-from-list [(%as-integer character)])))

; (right n) if the text is decimal digits with an optional sign, else (left text).
(%inline parse-int [digits]
  (let [digits (%as-text digits) n (%parse-integer digits)]
    (if (%is-integer n) (right n) (left digits))))

; Whether two values have the same structure; an error on a function or a process.
(%inline equal? [a b] (%equal a b))
