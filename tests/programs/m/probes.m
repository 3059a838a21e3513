;; Functions that only behave as encodings, in shapes that the compiler does not recognise.

(defn yes [a b] (id a))
(defn zero [on-zero on-more] (on-zero "anything"))
(defn more [n on-zero on-more] (on-more (id n)))
(defn link [head tail on-end on-cell] (on-cell (fn k (k (id head) tail))))
(data option (none reason) (some value))

[(if yes 1 2) (not yes) (and yes true) (match yes [true 1] [false 2])]
[(add (more (more zero)) 1) (inc (more 40)) (dec (more zero)) (mul (some (none 0)) 3)]
[(0? zero) (0? (more add)) (nil? zero) (left? (none 1)) (right? (link 1 2))]
(def items (link 3 (link (more zero) (cons 2 zero))))
[(length items) (sum items) (car items) (map inc (sort lt? items)) (nth (more 1) items)]
[(text (link 104 "i")) (concat [(link (more 103) (link 105 zero))])]
(match (fn k (k 1 (more zero))) [(pair a 1) a])
(match (link 104 zero) ["h" "fits"] [_ "differs"])
(add (fn [on-zero _] (on-zero inc)) 5)

;; Neither of these probes.
[(show zero) (equal? (left 1) (none 1))]

(defn halve [n] (if n 1 2))
(halve (fn [a b] (a b)))
