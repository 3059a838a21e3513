; Applying each kind of value to too few, enough and too many arguments.
(data colour red (mix a b) blue)
(defn third-of [x] (fn [a b c] (c x)))
(defn both [x y] (fn [a b] (b x y)))

; A selector that has passed over some arms is the selector of the rest.
[((third-of 1) 0) ((third-of (pair 1 nil)) 0) ((fn [a b c] b) 0) ((fn [a b c] c) 0) ((both 1 2) 0)]
[(true 1) (false 1) (nil 1) ((cons 1 nil) 1) (3 1) ("a" 1) (red 1) (mix 1)]
[((true 1) 2) ((false 1) 2) (((cons 1 nil) 0) id) (((red 1) 2) 3) ((mix 1 2) 0 sub 0)]
[(0 (fn f (f 9)) id) (5 id id) ("" id id) ("λx" id id) (nil id id)]
(true sub 0 5 3)
(id id id id id id id id id id id id id id id id id id id id 4)
((fn [a b c d e f g h i j] [a e j]) 1 2 3 4 5 6 7 8 9 10)

; Surplus arguments wait, in order, while a tail call goes on.
(defn peel [n] (if (0? n) (fn [a b c] [a b c]) (peel (dec n))))
(defn feed [n] (if (0? n) (peel 2) ((feed (dec n)) n)))
(feed 3)
(defn bounce [n] (if (0? n) (fn total total) (fn total (bounce (dec n) (inc total)))))
(bounce 10000 0)

; Functions of one group share what they capture, and outlive it.
(defn parity [yes no]
  (letrec [even (fn n (if (0? n) yes (odd (dec n)))) odd (fn n (if (0? n) no (even (dec n))))] odd))
(map (parity "odd" "even") [3 4])

; Binding applies from the left, and a process can run again.
(let [one (impure 1)] (one (fn a (one (fn b (impure (add a b))))) println (fn _ (one println))))
(-1 id id)
