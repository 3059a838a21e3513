; Showing and comparing, where lists, texts and other shapes meet.
(data tree leaf (node l v r))

[(cons 1 "aλ") (cons 1 2) (cons 1 (cons 2 (left 3))) (left false) (right (pair 1 nil))]
[(node leaf "q\"\\\n\t\r\0" (node leaf (pair id (impure 1)) leaf))]
[(equal? "ab" [97 98]) (equal? (cons 97 "b") "ab") (equal? "" nil) (equal? "a" [97 98])]
[(equal? 0 nil) (equal? [1 id] [2 id]) (equal? leaf nil) (equal? (pow 2 70) (shift-left 1 70))]

; Where a machine word ends.
(def least (neg (pow 2 63)))
[(sub least 1) (neg least) (quot least -1) (rem least -1) (div least -1) (mod least -1)]
[(shift-left -1 63) (shift-left 3 62) (shift-right least 64) (shift-right (mul least least) 200)]
[(bit-and (sub least 1) -2) (bit-or (neg least) -1) (bit-xor least (neg least))]
[(pow 0 0) (pow -1 (inc (pow 10 30))) (pow 1 (pow 10 30)) (shift-left 0 (pow 10 30))]
(map parse-int ["+7" "-007" "1_0" "" "-" "9223372036854775808"])

(equal? [1 id] [1 id])
