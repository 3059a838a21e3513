; Names that C has taken, or would spell alike.

(defn int [for while] (sub for while))
(defn class [new this] (mul new this))
(defn printf [stdout errno] (pair stdout errno))
(defn a-b [x] (add x 1))
(defn a_b [x] (add x 2))
(defn a.b [x] (add x 3))
(defn A-b [NULL EOF] (add NULL EOF))
(defn even? [n] (0? (mod n 2)))
(defn is-even [n] (mod n 2))
(defn m2c_add [m2c_value M2C_NIL] (sub m2c_value M2C_NIL))
(defn m2c-drop [t1] (add (mul t1 t1) t1))
(defn std-map [cell result hole] [cell result hole])
(defn größe [λ] (add λ 10))
(defn grösse [λ] (add λ 20))
(defn */ [/*] (add /* 30))
(defn ??/ [x] (add x 40))
(defn 1st [_x __y] (add _x __y))
(defn shadowed [x] (let [x (add x 1) x (mul x x) x_2 (add x 1) int (int x_2 x)] (add x int)))
(def table (map a-b [1 2]))
(defn table-value [n] (nth n table))
(defn table-fn1 [n] (map (fn x (add x n)) table))

(data goto (case default) switch (*/x ??=))

[(int 5 3) (class 2 3) (printf 1 2) (a-b 0) (a_b 0) (a.b 0) (A-b 2 2)]
[(even? 3) (is-even 3) (m2c_add 9 4) (m2c-drop 3) (std-map 1 2 3)]
[(größe 1) (grösse 1) (*/ 1) (??/ 1) (1st 1 2) (shadowed 2) (table-value 1) (table-fn1 1)]
(map (fn f (f 1)) [a-b a_b a.b größe grösse case */x (const switch)])
