; Literals that C would misread, and integers at the edges of each pointer width.

(println "??/ ??= ???( */ /* // %s %n \\ \" 'é' \u{1F600}")
(map (fn code code) "\01\u{7f}7\u{e9}9a\r\n")
["a b" "a_b" "a-b" "A B" "" " " "m2c_add"]
(println "A text that is long enough to be cut into several literals, some of which end in ?? and some in \\, so that none may run into the next.")

[16383 16384 -16384 -16385 1073741823 1073741824 -1073741824 -1073741825]
(map inc [2147483647 -2147483648 4611686018427387903 -4611686018427387904])
(map neg [4611686018427387904 -4611686018427387905 9223372036854775808 -9223372036854775808])
(sub 340282366920938463463374607431768211456 18446744073709551615)

; A constant list is never changed in place.
(defn digits [_] [0 1 2 3 4 5 6 7 8 9])
[(map inc (digits 0)) (reverse (digits 0)) (digits 0)]
[1 -2 3 40000 5 6 7 -9223372036854775807 9223372036854775807]
(defn spread [x] [x 1 x 2 x 3 x 4 x "five"])
(spread [0])

; Nor is any other constant cell, however often it is shared.
(data tree (tip label) (fork left right))
(defn mirror [t] (match t [(tip label) (tip [label])] [(fork l r) (fork (mirror r) (mirror l))]))
(defn sample [_] (let [twig (fork (tip "a") (tip -1))] (fork twig (fork twig (tip (pair true nil))))))
(map (fn f (f (sample 0))) [mirror id])
