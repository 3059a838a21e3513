; From expressions to terms, in which forms are recognised and local names are positions.

(data term
  (local index)
  (global name key)
  (number value)
  (string value)
  (primitive name value)
  (lambda body)
  (call function argument)
  (process result)
  (definition kind name body)
  (group terms)
  ; Waits until its macro can be run; see expand.m.
  (macro-call name arguments scope))

(data kind plain takes-one takes-all)

(defn named [name] (global name (key-of name)))

; `scope` is the list of local names, innermost first.
(defn translate [scope expression]
  (match expression
    [(left chars) (translate-name (text chars) scope 0)]
    [(right (cons (left head) arguments)) (translate-form scope (text head) arguments)]
    [_ (error "a list must start with a name; an application is written (ap f x)")]))

(defn translate-name [name scope index]
  (cond
    [(or (nil? scope) (equal? name "") (equal? name "_")) (named name)]
    [(equal? name (car scope)) (local index)]
    [else (translate-name name (cdr scope) (inc index))]))

(defn translate-form [scope head arguments]
  (match (pair (if (equal? (take 4 head) "std.") (drop 4 head) head) arguments)
    [(pair "ap" (cons function rest)) (calls scope (translate scope function) rest)]
    [(pair "fn" [(left name) body]) (lambda (translate (cons (text name) scope) body))]
    [(pair "fn" (cons (left name) rest))
     (lambda (translate-form (cons (text name) scope) head rest))]
    [(pair "symbol" [(left chars)]) (string (text chars))]
    [(pair "impure" [result]) (process (translate scope result))]
    [(pair "def" [(left name) body]) (definition plain (text name) (translate nil body))]
    [(pair "macro" [(left name) body]) (definition takes-one (text name) (translate nil body))]
    [(pair "macro*" [(left name) body]) (definition takes-all (text name) (translate nil body))]
    [(pair "defs" parts) (group (map (translate nil) parts))]
    [(pair name _)
     (if (any? (equal? name) ["ap" "fn" "symbol" "impure" "def" "macro" "macro*"])
       (error (concat ["malformed " head]))
       (macro-call head arguments scope))]))

(defn calls [scope function arguments] (fold call function (map (translate scope) arguments)))

; Puts a term, and all the terms inside it, in front of a list.
(defn subterms [term others]
  (cons term
        (match term
          [(lambda body) (subterms body others)]
          [(call function argument) (subterms function (subterms argument others))]
          [(process result) (subterms result others)]
          [(definition _ _ body) (subterms body others)]
          [(group terms) (fold-right subterms others terms)]
          [_ others])))

; What `choose` gives, as a list, for each term inside a term.
(defn collect [choose term]
  (fold-right (fn [inner found] (append (choose inner) found)) nil (subterms term nil)))

; Applies `change` to every term inside a term, from the inside out.
(defn rewrite [change term]
  (change
    (match term
      [(lambda body) (lambda (rewrite change body))]
      [(call function argument) (call (rewrite change function) (rewrite change argument))]
      [(process result) (process (rewrite change result))]
      [(definition kind name body) (definition kind name (rewrite change body))]
      [(group terms) (group (map (rewrite change) terms))]
      [_ term])))

; The lambdas that print as data. The numbers are positions in the scope around the lambda.
(data shape opaque true-shape false-shape (pair-shape a b) (left-shape a) (right-shape a))

(defn shape-of [body]
  (match body
    [(lambda (local 1)) true-shape]
    [(lambda (local 0)) false-shape]
    [(call (call (local 0) (local a)) (local b))
     (if (and (gt? a 0) (gt? b 0)) (pair-shape (sub a 1) (sub b 1)) opaque)]
    [(lambda (call (local 1) (local a))) (if (gt? a 1) (left-shape (sub a 2)) opaque)]
    [(lambda (call (local 0) (local a))) (if (gt? a 1) (right-shape (sub a 2)) opaque)]
    [_ opaque]))
