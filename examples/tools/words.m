; Counts the lines and words of standard input, and lists the most frequent words.
;
;     m2c run examples/tools/words.m -- 20 < book.txt
;
; A word is a run of letters and digits; A to Z count as a to z. Memory holds one line of the input,
; and each different word once.

; A search tree, ordered by a hash of the word so that sorted input does not unbalance it.
(data tree leaf (node smaller hash word count larger))

(defn hash-of [word] (fold (fn [h char] (mod (mul (add h char) 48271) 2147483647)) 1 word))

(defn tally [hash word counts]
  (match counts
    [leaf (node leaf hash word 1 leaf)]
    [(node l h w count r)
     (cond
       [(lt? hash h) (node (tally hash word l) h w count r)]
       [(and (eq? hash h) (equal? word w)) (node l h w (inc count) r)]
       [else (node l h w count (tally hash word r))])]))

(defn between? [low high char] (and (le? low char) (le? char high)))

; Outside ASCII, all but the blocks of spaces and punctuation count as letters.
(defn letter? [char]
  (if (lt? char 0xC0)
    (or (between? 97 122 char) (between? 65 90 char) (between? 48 57 char))
    (not (or (between? 0x2000 0x2BFF char) (between? 0x3000 0x303F char) (eq? char 0xFEFF)))))

(defn small [char] (if (between? 65 90 char) (add char 32) char))

(defn end-word [backwards counts]
  (if (nil? backwards) counts (tally (hash-of backwards) (text (reverse backwards)) counts)))

(defn scan [line backwards counts]
  (match line
    [nil (end-word backwards counts)]
    [(cons char rest)
     (if (letter? char)
       (scan rest (cons (small char) backwards) counts)
       (scan rest nil (end-word backwards counts)))]))

(defn entries [counts others]
  (match counts
    [leaf others]
    [(node l _ word count r) (entries l (cons (pair count word) (entries r others)))]))

(defn alphabetical? [a b]
  (match (pair a b)
    [(pair (cons x xs) (cons y ys)) (if (eq? x y) (alphabetical? xs ys) (lt? x y))]
    [_ (not (nil? b))]))

(defn before? [a b]
  (if (eq? (first a) (first b)) (alphabetical? (second a) (second b)) (gt? (first a) (first b))))

(defn row [count label] (println (concat [(show count) "\t" label])))

(defn report [wanted lines found]
  (do (row lines "lines")
      (row (sum (map first found)) "words")
      (row (length found) "different words")
      (println "")
      (for-each (fn entry (entry row)) (take wanted (sort before? found)))))

(defn count-lines [wanted lines counts]
  (do [input read-line]
      (match input
        [(right line) (count-lines wanted (inc lines) (scan line nil counts))]
        [_ (report wanted lines (entries counts nil))])))

(def main
  (do [words args]
      (match (map parse-int words)
        [nil (count-lines 10 0 leaf)]
        [[(right wanted)] (count-lines (max wanted 0) 0 leaf)]
        [_ (do (eprintln "usage: words [HOW-MANY] < TEXT") (exit 2))])))
