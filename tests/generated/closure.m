; A closure is a tag and its fields, and a global is evaluated when first needed. (-O0)

(defn adder [n] (let [step (mul n 2)] (fn x (add x step))))

(def add-six (adder 3))

(println (add-six 100000))
