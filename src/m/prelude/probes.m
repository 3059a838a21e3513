;;; Finds the native form of a value that only behaves as an encoding, by applying it to inert
;;; constructors and looking at which comes back. A probe rejects a value by giving %neither.

(%inert %answer %neither %first %second (%left content) (%right content) (%halves a b))

(defn %probe-boolean [value]
  (match (%choose value %first %second)
    [%first true]
    [%second false]
    [_ %neither]))

(defn %probe-pair [value] (match (value %halves) [(%halves a b) (pair a b)] [_ %neither]))

(defn %probe-either [value]
  (if (%is-text value)
    (%open-text value)
    (match (%side value)
      [(%left content) (left content)]
      [(%right content) (right content)]
      [_ %neither])))

(defn %probe-list [value]
  (if (%is-text value)
    (%open-text value)
    (match (%side value)
      [(%left _) nil]
      [(%right cell) (match (cell %halves) [(%halves head tail) (cons head tail)] [_ %neither])]
      [_ %neither])))

(defn %probe-integer [value] (%count-rights value 0))

(defn %count-rights [value seen]
  (if (%is-integer value)
    (if (%lt value 0) %neither (%add seen value))
    (match (%side value)
      [(%left _) seen]
      [(%right rest) (%count-rights rest (%add seen 1))]
      [_ %neither])))

(defn %probe-text [value] (%gather-characters value nil))

(defn %gather-characters [value seen]
  (match (%side value)
    [(%left _) (%text-from-list (%reverse-onto seen nil))]
    [(%right cell)
     (match (cell %halves)
       [(%halves head tail)
        (let [character (%count-rights head 0)]
          (if (%is-integer character) (%gather-characters tail (cons character seen)) %neither))]
       [_ %neither])]
    [_ %neither]))

;; A function such as id, or a Church numeral, passes its second argument to its first. That looks
;; like a left, but no left holds a probe; a function in one is told from %right by asking again.
(defn %side [value]
  (let [answer (%choose value %left %right)]
    (match answer
      [(%left (%left _)) %neither]
      [(%left content)
       (if (%eq (%arity content) 1)
         (match (value %left %neither) [(%left %neither) %neither] [_ answer])
         answer)]
      [_ answer])))

;; Applying a negative integer would fail with a message about that, not about what was expected.
(defn %choose [value a b] (if (and (%is-integer value) (%lt value 0)) %neither (value a b)))

(defn %open-text [whole]
  (if (%text-is-empty whole) nil (cons (%text-first whole) (%text-rest whole))))
