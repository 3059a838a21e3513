; Text in and out: numbers each line, and writes its words backwards and in capitals.

(defn capital [char] (if (and (ge? char 97) (le? char 122)) (sub char 32) char))

(defn rewrite [number line]
  (let [words (split 32 (text (map capital line)))]
    (concat (cons (show number) (fold (fn [later word] (cons " " (cons word later))) nil words)))))

(defn copy [number]
  (do [input read-line]
      (match input
        [(right line) (do (println (rewrite number line)) (copy (add number 1)))]
        [_ (println (sub number 1))])))

(def main (copy 1))
