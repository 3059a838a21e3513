; m2c: m-paper
(def from-paper ((fn """" x (from-default (mul "a [b]" x))) 0))
(def "a [b]" 1)
(def #[x] (symbol ""a "b" \n""))
#[x]
(let (std.list x 1) (match (list x) (std.list (std.list y) (backwards y inc))))
