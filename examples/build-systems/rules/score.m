; Scores a throw of three dice, for C or Rust to call.

(defn bonus [dice] (match (most-alike dice) [3 50] [2 10] [_ 0]))

(defn score [a b c] (add (sum [a b c]) (bonus [a b c])))

(export score "dice_score" [i32 i32 i32] i32)
