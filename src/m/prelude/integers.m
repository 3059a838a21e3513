;;; Integers.

; The sum.
(%inline add [a b] (%add (%as-integer a) (%as-integer b)))

; a less b.
(%inline sub [a b] (%sub (%as-integer a) (%as-integer b)))

; The product.
(%inline mul [a b] (%mul (%as-integer a) (%as-integer b)))

; a divided by b, rounded down.
(%inline div [a b] (%div (%as-integer a) (%as-integer b)))

; What div leaves over; it has the sign of b.
(%inline mod [a b] (%mod (%as-integer a) (%as-integer b)))

; a divided by b, rounded towards zero.
(%inline quot [a b] (%quot (%as-integer a) (%as-integer b)))

; What quot leaves over; it has the sign of a.
(%inline rem [a b] (%rem (%as-integer a) (%as-integer b)))

; base to the power n; an error if n is negative.
(%inline pow [base n] (%pow (%as-integer base) (%as-integer n)))

; The integer with the other sign.
(%inline neg [n] (sub 0 n))

; The distance from zero.
(%inline abs [value] (let [n (%as-integer value)] (if (%lt n 0) (%sub 0 n) n)))

; The lesser of two integers.
(%inline min [a b] (let [a (%as-integer a) b (%as-integer b)] (if (%le a b) a b)))

; The greater of two integers.
(%inline max [a b] (let [a (%as-integer a) b (%as-integer b)] (if (%ge a b) a b)))

; One more.
(%inline inc [n] (add n 1))

; One less, except that (dec 0) is 0.
(%inline dec [value] (let [n (%as-integer value)] (if (%eq n 0) 0 (%sub n 1))))

; Whether a number is zero. Of an encoded number it looks at the first step alone.
(%inline 0? [n] (if (%is-integer n) (%eq n 0) (left? n)))

; Whether two integers are the same.
(%inline eq? [a b] (%eq (%as-integer a) (%as-integer b)))

; Whether two integers differ.
(%inline ne? [a b] (%ne (%as-integer a) (%as-integer b)))

; Whether a is less than b.
(%inline lt? [a b] (%lt (%as-integer a) (%as-integer b)))

; Whether a is at most b.
(%inline le? [a b] (%le (%as-integer a) (%as-integer b)))

; Whether a is greater than b.
(%inline gt? [a b] (%gt (%as-integer a) (%as-integer b)))

; Whether a is at least b.
(%inline ge? [a b] (%ge (%as-integer a) (%as-integer b)))

; The bits that both have, in two's complement.
(%inline bit-and [a b] (%bit-and (%as-integer a) (%as-integer b)))

; The bits that either has, in two's complement.
(%inline bit-or [a b] (%bit-or (%as-integer a) (%as-integer b)))

; The bits that just one has, in two's complement.
(%inline bit-xor [a b] (%bit-xor (%as-integer a) (%as-integer b)))

; x multiplied by 2 to the power n.
(%inline shift-left [x n] (%shift-left (%as-integer x) (%as-integer n)))

; x divided by 2 to the power n, rounded down.
(%inline shift-right [x n] (%shift-right (%as-integer x) (%as-integer n)))
