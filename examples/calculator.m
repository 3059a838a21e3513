; Works out the arithmetic on each line of standard input, with parser combinators.
;
;     echo '2 ^ 100 - (1 + 2) * 3' | m2c run examples/calculator.m
;
; A parser is a function from a text to an outcome.

(data outcome (failed at) (parsed value rest))

(defn succeed [value] (fn input (parsed value input)))

(defn then [parser next]
  (fn input (match (parser input) [(parsed value rest) (next value rest)] [failure failure])))

; Tries the second only if the first fails without reading anything.
(defn either [a b]
  (fn input
    (match (a input) [(failed at) (if (equal? at input) (b input) (failed at))] [outcome outcome])))

(defn char-that [wanted?]
  (fn input
    (if (and (not (nil? input)) (wanted? (car input)))
      (parsed (car input) (cdr input))
      (failed input))))

(defn many [parser]
  (either (then parser (fn x (then (many parser) (compose succeed (cons x))))) (succeed nil)))

(defn token [parser] (then parser (fn x (then (many (char-that (eq? 32))) (fn _ (succeed x))))))

(defn sign [spelling meaning]
  (then (token (char-that (eq? (car spelling)))) (fn _ (succeed meaning))))

(def digit (then (char-that (fn c (and (ge? c 48) (le? c 57)))) (fn c (succeed (sub c 48)))))

(def number
  (token (then digit (fn d
           (then (many digit) (compose succeed (fold (fn n (add (mul n 10))) d)))))))

; Operands with left-associative operators between them.
(defn chain [operand operator]
  (letrec [more
             (fn x
               (either (then operator (fn f (then operand (fn y (more (f x y)))))) (succeed x)))]
    (then operand more)))

(def bracketed (then (sign "(" id) (fn _ (then expression (sign ")")))))

(def power
  (then (either number bracketed) (fn base
    (either (then (sign "^" pow) (fn f (apply-to factor (f base)))) (succeed base)))))

(defn apply-to [parser f] (then parser (compose succeed f)))

(def factor (either (then (sign "-" neg) (fn f (apply-to factor f))) power))

(def term (chain factor (either (sign "*" mul) (either (sign "/" div) (sign "%" mod)))))

(def expression (chain term (either (sign "+" add) (sign "-" sub))))

(defn answer [line]
  (let [stuck (fn at (if (nil? at) "the line ends too soon" (concat ["cannot read " (show at)])))]
    (match (then (token (succeed id)) (const expression) line)
      [(parsed value rest) (if (nil? rest) (show value) (stuck rest))]
      [(failed at) (stuck at)])))

(def main
  (do [input read-line]
      (match input [(right line) (do (println (answer line)) main)] [_ (impure id)])))
