; m2c: m-spec
(def from-spec (ap (fn "" "\"\x" "\"x") 0 3))
(def last (fn e (ap e error (ap compose car reverse))))
(last (1 2 (ap add 1 2)))
(id (cond (std.list false 0) (std.list else (symbol "a\\b"))))
