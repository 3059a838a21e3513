; The compiler. Each lambda becomes a C function of its locals, and each definition a C function
; that remembers its value. The rest is in ../runtime.h.

(defn compile [whole]
  (match whole
    [(program table statements)
     (let [names (reached table (cons "std.error" (names-in (group statements))))
           numbered (zip (map show (range 0 (length statements))) statements)]
       (concat
         ["#include \"runtime.h\"\n\n"
          (concat-map (fn name (concat ["static value " (c-name name) "(void);\n"])) names)
          (concat-map (compile-global table) names)
          (concat-map (fn each (each compile-statement)) numbered)
          "\nint main(void) {\n"
          (concat-map (fn each (concat ["    run_or_print(statement" (first each) "());\n"]))
                      numbered)
          "    return 0;\n}\n"]))]))

(defn concat-map [f items] (concat (map f items)))

(defn c-function [name parameters lines]
  (concat ["\nstatic value " name "(" parameters ") {\n    " (concat lines) ";\n}\n"]))

(defn c-call [function arguments]
  (concat
    [function
     "("
     (concat (cdr (fold-right (fn [a rest] (cons ", " (cons a rest))) nil arguments)))
     ")"]))

(defn compile-global [table name]
  (let [body
          (match (find (key-of name) table)
            [(right (definition _ _ body)) body]
            [_ (not-defined name)])
        place (concat [(c-name name) "_"])]
    (concat
      [(functions place 0 body)
       (c-function (c-name name) "void" ["GLOBAL(" (c-expression place 0 body) ")"])])))

(defn compile-statement [index term]
  (let [name (concat ["statement" index]) place (concat [name "_"])]
    (concat
      [(functions place 0 term)
       (c-function name
                   "void"
                   ["value locals = NULL;\n    return " (c-expression place 0 term)])])))

; A lambda's name is `place`, and how many lambdas come before it there.
(defn lambdas-in [term]
  (match term
    [(lambda body) (inc (lambdas-in body))]
    [(call function argument) (add (lambdas-in function) (lambdas-in argument))]
    [(process result) (lambdas-in result)]
    [_ 0]))

; The C functions for the lambdas in a term, innermost first.
(defn functions [place before term]
  (match term
    [(lambda body)
     (let [result (c-result place (inc before) body)]
       (concat
         [(functions place (inc before) body)
          (c-function (concat [place (show before)]) "value locals" ["return " result])]))]
    [(call function argument)
     (concat
       [(functions place before function)
        (functions place (add before (lambdas-in function)) argument)])]
    [(process result) (functions place before result)]
    [_ ""]))

(defn c-result [place before term]
  (match term
    [(call function argument) (c-apply "tail_call" place before function argument)]
    [_ (c-expression place before term)]))

(defn c-apply [how place before function argument]
  (c-call how
    [(c-expression place before function)
     (c-expression place (add before (lambdas-in function)) argument)]))

(defn c-expression [place before term]
  (match term
    [(local index) (c-local index)]
    [(global name _) (concat [(c-name name) "()"])]
    [(definition _ name _) (concat [(c-name name) "()"])]
    [(number value)
     (if (lt? (abs value) (pow 2 63))
       (c-call "number" [(show value)])
       (error (concat [(show value) " does not fit in 64 bits"])))]
    [(string chars)
     (concat ["string((const long[]){" (concat-map (fn c (concat [(show c) ", "])) chars) "-1})"])]
    [(primitive name _) (concat ["PRIMITIVE_" (c-name name)])]
    [(lambda body) (c-call "closure" (cons (concat [place (show before)]) (c-shape body)))]
    [(call function argument) (c-apply "apply" place before function argument)]
    [(process result) (c-call "process" ["IMPURE" (c-expression place before result) "NULL"])]
    [_ (error "defs belongs at the top level")]))

(defn c-local [index] (c-call "local" ["locals" (show index)]))

(defn c-shape [body]
  (cons "locals"
        (match (shape-of body)
          [opaque ["FUNCTION" "NULL" "NULL"]]
          [true-shape ["TRUE" "NULL" "NULL"]]
          [false-shape ["FALSE" "NULL" "NULL"]]
          [(pair-shape a b) ["PAIR" (c-local a) (c-local b)]]
          [(left-shape a) ["LEFT" (c-local a) "NULL"]]
          [(right-shape a) ["RIGHT" (c-local a) "NULL"]])))

; Small letters stay, and any other character becomes `X` and its code: `eq?` is `m_eqX63`.
(defn c-name [name]
  (let [letter? (fn char (and (ge? char (code "a")) (le? char (code "z"))))
        spell (fn char (if (letter? char) (text [char]) (concat ["X" (show char)])))]
    (concat ["m_" (concat-map spell name)])))
