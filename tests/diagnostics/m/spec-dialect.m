; m2c: m-spec
(add 1 2)
(inc 1)
(fn f (f 1))
(let [x 1] x)
nowhere
