; Checks the JSON values on standard input, and prints them indented by two spaces.
;
;     m2c run examples/tools/json.m < data.json
;
; It prints as it reads, so memory holds only the open brackets and one string or number. Each
; parser takes the next character, the text after it, and `k`: what to do with the two that follow.

; `(code "a")` stands for 97.
(macro code (fn e (match e [(right [_ (left [char])]) (left (show char))])))

(def end -1)

(defn refill [k]
  (do [piece read-text] (match piece [(right (cons char rest)) (k char rest)] [_ (k end "")])))

(defn next [input k] (match input [(cons char rest) (k char rest)] [nil (refill k)]))

(defn fail [wanted found]
  (do (eprintln (concat ["error: expected " wanted ", but found " found])) (exit 1)))

(defn unexpected [wanted char rest]
  (fail wanted (if (eq? char end) "the end" (show (text (cons char (take 30 rest)))))))

(defn between? [low high char] (and (le? low char) (le? char high)))

(defn digit? [char] (between? (code "0") (code "9") char))

(defn space? [char] (and (le? char (code " ")) (any? (eq? char) " \n\t\r")))

(defn skip-space [char rest k]
  (if (space? char) (next rest (fn [char rest] (skip-space char rest k))) (k char rest)))

(defn next-token [input k] (next input (fn [char rest] (skip-space char rest k))))

(defn value [depth char rest k]
  (cond
    [(eq? char (code "{")) (brackets member "{" "}" depth rest k)]
    [(eq? char (code "[")) (brackets value "[" "]" depth rest k)]
    [(eq? char (code "\"")) (string [char] rest k)]
    [else (word nil char rest k)]))

(defn member [depth char rest k]
  (if (eq? char (code "\""))
    (string [char] rest (fn [char rest]
      (if (eq? char (code ":"))
        (do (print ": ") (next-token rest (fn [char rest] (value depth char rest k))))
        (unexpected "a colon" char rest))))
    (unexpected "a name in quotes" char rest)))

(defn indent [depth] (if (0? depth) (impure id) (do (print "  ") (indent (dec depth)))))

(defn brackets [item open close depth input k]
  (letrec [items
             (fn [before char rest]
               (do (println before)
                   (indent (inc depth))
                   (item (inc depth) char rest after-item)))
           after-item
             (fn [char rest]
               (cond
                 [(eq? char (code ",")) (next-token rest (items ","))]
                 [(eq? char (car close)) (do (println "") (indent depth) (finish rest))]
                 [else (unexpected (concat ["a comma or " close]) char rest)]))
           finish (fn rest (do (print close) (next-token rest k)))]
    (next-token input (fn [char rest]
      (if (eq? char (car close)) (do (print open) (finish rest)) (items open char rest))))))

; `seen` is the string so far, backwards.
(defn string [seen input k]
  (next input (fn [char rest]
    (cond
      [(eq? char (code "\"")) (do (print (text (reverse (cons char seen)))) (next-token rest k))]
      [(eq? char (code "\\")) (escape (cons char seen) rest k)]
      [(lt? char (code " ")) (unexpected "a closing quote" char rest)]
      [else (string (cons char seen) rest k)]))))

(defn escape [seen input k]
  (next input (fn [char rest]
    (cond
      [(eq? char (code "u")) (hex-digits 4 (cons char seen) rest k)]
      [(any? (eq? char) "\"\\/bfnrt") (string (cons char seen) rest k)]
      [else (unexpected "an escape" char rest)]))))

(defn hex-digits [count seen input k]
  (if (0? count)
    (string seen input k)
    (next input (fn [char rest]
      (if (or (digit? char) (any? (eq? char) "abcdefABCDEF"))
        (hex-digits (dec count) (cons char seen) rest k)
        (unexpected "a hexadecimal digit" char rest))))))

; A number, `true`, `false` or `null`.
(defn word [seen char rest k]
  (cond
    [(or (digit? char) (between? (code "a") (code "z") char) (any? (eq? char) ".-+E"))
     (next rest (fn [after rest] (word (cons char seen) after rest k)))]
    [(nil? seen) (unexpected "a value" char rest)]
    [else
     (let [chars (reverse seen) whole (text chars)]
       (if (or (number? chars) (any? (equal? whole) ["true" "false" "null"]))
         (do (print whole) (skip-space char rest k))
         (fail "a value" (show whole))))]))

(defn starts? [options chars] (and (not (nil? chars)) (any? (eq? (car chars)) options)))

(defn optional [options chars] (if (starts? options chars) (cdr chars) chars))

(defn skip-digits [chars]
  (match chars [(cons char rest) (if (digit? char) (skip-digits rest) chars)] [nil nil]))

; Whether there are digits, and `rest?` holds for what follows them.
(defn digits? [chars rest?]
  (and (not (nil? chars)) (digit? (car chars)) (rest? (skip-digits chars))))

(defn number? [chars]
  (let [unsigned (optional "-" chars)]
    (if (starts? "0" unsigned) (fraction? (cdr unsigned)) (digits? unsigned fraction?))))

(defn fraction? [chars] (if (starts? "." chars) (digits? (cdr chars) exponent?) (exponent? chars)))

(defn exponent? [chars]
  (if (starts? "eE" chars) (digits? (optional "+-" (cdr chars)) nil?) (nil? chars)))

(defn values [char rest]
  (value 0 char rest (fn [char rest]
    (do (println "") (if (eq? char end) (impure id) (values char rest))))))

(def main (next-token "" values))
