;; Longer than any stack would allow if these recursed.

(def size 1500000)
(def items (range 0 size))
(length (append (filter (le? 1) (map inc items)) [0]))
(length (zip (take size items) (reverse items)))
(fold-right (fn [item total] (max item total)) 0 items)
(nth 99999 (sort gt? (take 100000 items)))
(length (text (map (const 97) items)))
