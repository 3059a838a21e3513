(macro again (fn e (quote (again (unquote e)))))
(again x)

(macro twice (fn e (quote (twice ((unquote e) (unquote e))))))
(twice x)

(macro deeper (fn e (quote [[[[(deeper (unquote e))]]]])))
(deeper x)

(macro huge (fn _ (left (show (pow 10 (pow 10 12))))))
(huge x)
