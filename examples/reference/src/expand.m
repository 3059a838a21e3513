; Runs the macros. Definitions are unordered, and a macro may use any of them or make more, so this
; goes in rounds: each runs the macros whose definitions no longer wait for anything.

; A table of definitions, and the terms to run in order.
(data program (program table statements))

(defn expand [terms]
  (let [whole (group terms) table (fold define prelude (without-duplicates (definitions-in whole)))]
    (match (macros-called whole)
      [nil
       (program table (append (statements-in whole) (if (has? "main" table) [(named "main")] nil)))]
      [names (expand [(rewrite (run-macro table (ready table names)) whole)])])))

(def definitions-in (collect (fn term (match term [(definition _ _ _) [term]] [_ nil]))))

(def macros-called (collect (fn term (match term [(macro-call name _ _) [name]] [_ nil]))))

(def names-in
  (collect (fn term
    (match term
      [(global name _) [name]]
      [(definition _ name _) [name]]
      [_ nil]))))

(defn statements-in [term]
  (match term
    [(group terms) (fold-right (compose append statements-in) nil terms)]
    [(definition _ _ _) nil]
    [_ [term]]))

(defn name-of [term] (car (names-in term)))

(defn define [table term] (insert (key-of (name-of term)) term table))

(defn without-duplicates [definitions]
  (let [check
          (fn [seen term]
            (if (has? (name-of term) seen)
              (error (concat [(name-of term) " is defined twice"]))
              (define seen term)))]
    (const definitions (fold check empty definitions))))

; These names, and all that their definitions lead to, each once.
(defn reached [table names]
  (letrec [visit
             (fn [waiting seen]
               (match waiting
                 [nil nil]
                 [(cons name rest)
                  (if (has? name seen)
                    (visit rest seen)
                    (let [more ((find (key-of name) table) (const nil) names-in)]
                      (cons name (visit (append more rest) (insert (key-of name) name seen)))))]))]
    (visit names empty)))

; A name that is not defined may yet be, by another macro. So one that needs it goes last.
(defn ready [table names]
  (let [defined? (fn name (or (has? name table) (right? (parse-int name))))
        expanded? (fn name ((find (key-of name) table) (const true) (compose nil? macros-called)))
        all-reached? (fn [test name] (all? test (reached table [name])))
        runnable (filter (fn name (and (has? name table) (all-reached? expanded? name))) names)]
    (match (pair (filter (all-reached? defined?) runnable) runnable)
      [(pair nil nil)
       (error (concat ["the macro " (car names) " is not defined, or needs its own expansion"]))]
      [(pair nil _) runnable]
      [(pair complete _) complete])))

(defn run-macro [table names term]
  (match term
    [(macro-call name arguments scope)
     (if (any? (equal? name) names) (expansion table name arguments scope) term)]
    [_ term]))

(defn expansion [table name arguments scope]
  (let [result (compose (translate scope) (evaluate table nil (named name)))]
    (match (pair (find (key-of name) table) arguments)
      [(pair (right (definition takes-all _ _)) _) (result arguments)]
      [(pair (right (definition takes-one _ _)) (cons argument rest))
       (calls scope (result argument) rest)]
      [(pair _ [argument]) (result argument)]
      [_ (error (concat [name " takes one expression; an application is written (ap f x)"]))])))
