; Functions that tail-call each other share one C function. (-O2 --library --ints small)

(extern byte "byte_at" [int] u8)

(defn in-code [at count]
  (match (byte at)
    [0 count]
    [34 (in-text (inc at) count)]
    [59 (in-comment (inc at) count)]
    [_ (in-code (inc at) (inc count))]))

(defn in-text [at count]
  (match (byte at)
    [0 -1]
    [34 (in-code (inc at) count)]
    [92 (in-text (add at 2) count)]
    [_ (in-text (inc at) count)]))

(defn in-comment [at count]
  (match (byte at) [0 count] [10 (in-code (inc at) count)] [_ (in-comment (inc at) count)]))

(export in-code "count_from_code" [int int] int)
(export in-text "count_from_text" [int int] int)
