;;; Booleans, pairs, alternatives and lists, as lambdas.

; Chooses the first of two arguments.
(%inline true [] (fn [chosen _] chosen))

; Chooses the second of two arguments.
(%inline false [] (fn [_ chosen] chosen))

; The other boolean.
(%inline not [condition] (if condition false true))

; Holds two values, and passes both to a function.
(%inline pair [a b] (fn use (use a b)))

; The first half of a pair.
(defn first [both] (both true))

; The second half of a pair.
(defn second [both] (both false))

; Holds a value, and passes it to the first of two functions.
(%inline left [value] (fn [use _] (use value)))

; Holds a value, and passes it to the second of two functions.
(%inline right [value] (fn [_ use] (use value)))

; Whether a value is a left rather than a right.
(%inline left? [either] (match either [(left _) true] [(right _) false]))

; Whether a value is a right rather than a left.
(%inline right? [either] (match either [(left _) false] [(right _) true]))

; The empty list.
(%inline nil [] (left false))

; Whether a list is empty.
(%inline nil? [items] (left? items))

; The list of a head and then the items of a tail.
(%inline cons [head tail] (right (pair head tail)))

; The first item of a list; an error if it has none.
(%inline car [items] (match items [(cons head _) head] [nil (error "car of an empty list")]))

; All but the first item of a list; an error if it has none.
(%inline cdr [items] (match items [(cons _ tail) tail] [nil (error "cdr of an empty list")]))

; The character with this code point, which is the number itself.
(defn nat->char [number] number)

; The code point of a character, which is the character itself.
(defn char->nat [character] character)

; The symbol with these characters, which is the list itself.
(defn list->symbol [characters] characters)

; The characters of a symbol, which is the symbol itself.
(defn symbol->list [name] name)

; Whether an encoded expression is a symbol.
(%inline symbol? [expression] (left? expression))

; Whether an encoded expression is a list.
(%inline list? [expression] (right? expression))
