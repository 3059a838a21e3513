[(id 1) (const 1 2) (compose inc neg 5) (flip sub 1 10)]
[(not true) (first (pair 1 2)) (second (pair 1 2)) (car [1 2]) (cdr [1 2])]
[(left? nil) (right? nil) (nil? [1]) (nil? "") (symbol? (quote a)) (list? (quote (a)))]
[(nat->char 1) (char->nat 2) (list->symbol [3]) (symbol->list "a")]

[(div 7 -2) (mod 7 -2) (quot 7 -2) (rem 7 -2) (abs -3) (min 1 -1) (max 1 -1) (pow -2 3)]
[(dec 0) (dec 1) (dec -1) (0? 0) (0? -1)]
(map (fn test (test 1 2)) [eq? ne? lt? le? gt? ge?])
(map (fn f (f -6 3)) [bit-and bit-or bit-xor shift-left shift-right])

[(length []) (length [1 2]) (length "añb") (sum [1 2 3])]
[(append [1] [2 3]) (reverse [1 2 3]) (filter (lt? 1) [1 2 3]) (range 2 2) (range -1 2)]
[(fold sub 10 [1 2]) (fold-right sub 10 [1 2]) (nth 1 [5 6])]
[(take 2 [1 2 3]) (take 5 [1]) (take -1 [1]) (drop 2 [1 2 3]) (drop 5 [1]) (drop 1 "ab")]
(zip [1 2 3] "ab")
[(any? 0? []) (any? 0? [1 0 add]) (all? 0? []) (all? 0? [0 1 add])]
(map (sort lt?) [[] [1] [2 1] [5 3 9 1 7 3 8]])
(sort (fn [a b] (lt? (mod a 3) (mod b 3))) (range 0 13))

[(text [104 233]) (text "a") (text (append "a" "b")) (concat ["a" [98] ""])]
[(split 44 ",a,") (split 44 "")]
(map parse-int ["-12" "1x" ""])
[(equal? "ab" [97 98]) (equal? [1 (left 2)] [1 (left 3)])]
(do (for-each print [1 "a" ["b"]]) (for-each print []) (println ""))
