(extern c-abs "abs" [int] int "stdlib.h")
(extern c-length "strlen" [text] size "string.h")
(extern c-compare "strcmp" [text text] int "string.h")
(extern c-alpha? "isalpha" [int] bool "ctype.h")
(extern larger "LARGER" [int int] int "device.h")
(extern after-space "after_space" [text] text "device.h")
(extern same-i8 "same_i8" [i8] i8)
(extern same-i64 "same_i64" [i64] i64)
(extern same-u64 "same_u64" [u64] u64)
(extern differ "differ" [bool bool] bool)
(extern tick "tick" [] (process void))
(extern ticks "ticks" [] (process u32))
(extern counter "counter" [] (process ptr))
(extern store "store" [ptr u32] (process void))

(defn reset [place] (store place 40))

[(c-abs -7) (c-length "héllo") (c-compare "a" "a") (c-alpha? 97) (c-alpha? 49) (larger 3 4)]
[(same-i8 -128) (same-i64 -9223372036854775808) (same-u64 18446744073709551615)]
[(differ true false) (differ (lt? 1 2) true) (map (differ false) [true false])]

; The result points into the argument, and arguments may be encodings.
[(after-space (concat ["one " "twö"])) (after-space [97 32 98]) (same-i8 (right (left id)))]

; A process calls C each time it is run, and not before.
(let [unused tick twice (do tick tick)] (do twice twice [n ticks] (println n)))
(do [place counter] (reset place) tick [n ticks] (println n))
