; m2c: m-spec
; Recursion through definitions and through a fixed point, over lists and numbers.

(def choose (fn test yes no (ap test yes no id)))
(def fix (fn f (ap (fn x (ap f (fn v (ap x x v)))) (fn x (ap f (fn v (ap x x v)))))))

(def factorial (ap fix (fn self n (ap n (fn _ 1) (fn less (ap mul n (ap self less)))))))
(ap factorial 20)

(def insert
  (fn x sorted
    (ap sorted
      (fn _ (ap cons x nil))
      (fn cell
        (ap choose (ap lt? x (ap first cell))
                   (fn _ (ap cons x sorted))
                   (fn _ (ap cons (ap first cell) (ap insert x (ap second cell)))))))))
(def sorted (fn xs (ap xs (fn _ nil) (fn cell (ap cell (fn h t (ap insert h (ap sorted t))))))))
(def squares
  (fn n (ap n (fn _ nil) (fn less (ap cons (ap mod (ap mul n n) 17) (ap squares less))))))
(ap sorted (ap squares 12))

; Too many calls for C's stack, if they were not tail calls.
(def even (fn n (ap n (fn _ true) odd)))
(def odd (fn n (ap n (fn _ false) even)))
(ap even 100001)
