;; Each macro here is used before it, or something that it needs, is defined.

(with-doubles (doubled 21))
(macro with-doubles (fn e (quote [(unquote e) (unquote e)])))

(macro doubled (fn e (quote (mul (unquote (numeral factor)) (unquote e)))))
(defn numeral [n] (left (show n)))
(constant factor 2)
(macro* constant (fn es (quote (def (splice es)))))

;; A macro that a macro makes, and a definition that hides the prelude's.
[(synonym 1 2) (sum 5)]
(make-both)
(macro* make-both
  (fn _ (quote (defs (macro* synonym (fn es (right (cons (quote add) es)))) (defn sum [_] "mine")))))

;; A pattern's name turns out to be a constructor.
(map (fn x (match x [off 0] [_ 1])) [off on])
(enumeration off on)
(macro* enumeration (fn es (quote (data switch (splice es)))))

;; A macro needs a definition that is nested in another expression.
(offset 1)
(macro offset (fn e (quote (add (unquote (numeral base)) (unquote e)))))
(id (def base 10))

(macro* chain (fn es (match es [[e] e] [(cons e more) (quote (add (unquote e) (chain (splice more))))])))
(chain 1 2 3 4)

;; The result takes the remaining arguments, even if it is the name of a form.
(macro choose (fn _ (quote if)))
(choose now false (error "skipped") 2)

(macro ignore (fn _ (quote 0)))
(ignore (def factor nowhere))
((fn ignore (ignore 1)) inc)
(ap ignore 1)

(macro traced (fn e (quote (pair (length (second ((quote (unquote e)) id (pair 0)))) (unquote e)))))
(traced (doubled 4))

;; The result may be in any encoding, and a name may be any text.
(macro by-hand (fn _ (fn [symbol list] (symbol (cons 52 (fn [end more] (end 0)))))))
(by-hand x)
(macro hidden (fn e (let [name (left "no [clash]")] (quote (let [(unquote name) 1] (add (unquote name) (unquote e)))))))
(hidden 2)
