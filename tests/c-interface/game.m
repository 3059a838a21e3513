(extern visit "visit" [i32 text] (process i32))

(def bonuses (map (mul 10) (range 0 5)))

(defn score [level hits] (add (nth level bonuses) (mul hits hits)))
(defn greet [name loud] (concat ["hello, " name (if loud "!" ".")]))
(defn depth [n] (if (0? n) 0 (sub 1 (depth (dec n)))))
(def best (sum bonuses))

; Calls C, which calls this again.
(defn descend [n]
  (if (0? n) (impure 0) (do [below (visit n (greet (show n) false))] (impure (add below n)))))

(export score "game_score" [i32 i32] i32)
(export greet "game_greet" [text bool] text)
(export depth "game_depth" [u32] u8)
(export best "game_best" [] u16)
(export descend "game_descend" [i32] (process i32))
(export println "game_say" [text] (process void))
(export id "game_pointer" [ptr] ptr)
(export 0? "game_is_zero" [i64] bool)
