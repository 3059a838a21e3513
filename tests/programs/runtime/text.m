; Lines as they arrive, broken UTF-8 among them, and what can be done with them.
(def echo
  (do [line read-line]
      (line (fn _ (println "end"))
            (fn text (do (print (show text)) (println (cons 0 text)) echo)))))

echo
(split 44 "a,,λ,")
(concat ["a" (cdr "→b") "" (text [955 128512])])
[(equal? "aλ" [97 955]) (equal? (cons 97 "b") "ab") (equal? "ab" "abc") (equal? "" nil)]
(show (cons 1 (cons (cons 2 3) (left "\"\\\t\0"))))
