;;; Functions.
;;;
;;; Throughout the prelude, a name that starts with % is hidden from programs. A call of an
;;; %inline function is expanded in place, so that its errors name the caller.

; Its argument.
(defn id [x] x)

; The first of two arguments.
(defn const [x _] x)

; Applies g to x, and then f to the result.
(defn compose [f g x] (f (g x)))

; Applies f to two arguments in the other order.
(defn flip [f a b] (f b a))

; Ends the program with this message and status 70.
(%inline error [message] (%error (%as-text message)))
