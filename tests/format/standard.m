; Every rule of the standard layout, on something that is too long for a line.

(data term
  (literal value)
  (variable index)
  (application function argument)
  (abstraction parameter body))

(extern draw-rectangle "graphics_draw_filled_rectangle" [i32 i32 i32 i32] (process void)
  "graphics.h")

(def short (fn [a b] (cond [a 1] [b 2] [else 3]))) ; a comment beside it may run past the last column
(def neighbour 2)

; Bodies are indented by two.
(defn evaluate [term environment]
  (match term
    [(literal value) value] ; beside a clause

    ; above a clause
    [(application function argument)
     (let [callee (evaluate function environment)
           operand (evaluate argument environment)
           a-rather-long-name
             (combine-in-some-way callee operand (evaluate (literal 0) environment) nil)]
       (if (and (not (nil? callee)) (not (nil? operand)))
         (apply-to-its-operand callee operand)
         (error "nothing to apply")))]
    [_ nil]))

(def main
  (do [words args]
      (println "Steps and arguments line up under the first one.")
      (write-file (concat [(car words) ".backup-of-the-original"])
                  (concat (map (fn word (concat [word "\n"])) (cdr words))))
      (println
        (concat ["But not where that would leave one of them too little room for" (show words)]))))

(def continued
  (bind (read-a-number "the first of the two operands") (fn first-operand
    (bind (read-a-number "the second of the two operands") (fn second-operand
      (return (add first-operand second-operand)))))))

(def primes
  [2 3 5 7 11 13 17 19 23 29 31 37 41 43 47 53 59 61 67 71 73 79 83 89 97 101 103 107 109 113 127
   131 137])

(def unfinished
  [1 2
   ; more to come
   ])
