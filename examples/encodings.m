; Booleans, pairs and lists out of nothing but lambdas. m2c knows them by their shape, whatever they
; are called: a link of this list is one cell in C, and asking which case it is tests a tag.

(defn yes [a _] a)

(defn no [_ b] b)

(defn both [a b k] (k a b))

(defn this [x on-this _] (on-this x))

(defn that [x _ on-that] (on-that x))

(def empty (this no))

(defn link [head tail] (that (both head tail)))

(defn count-down [n] ((eq? n 0) (fn _ empty) (fn _ (link n (count-down (sub n 1)))) id))

(defn total [chain] (chain (fn _ 0) (fn cell (cell (fn [head tail] (add head (total tail)))))))

; They print as the prelude's do, and the prelude takes them for its own.
(both yes no)
(count-down 5)
(map (mul 2) (count-down 5))

; It works the other way too: a text is a list, and an integer is zero or a successor.
(total "abc")
(10 (fn _ "zero") (fn before before))
