; A door lock that takes commands over a noisy serial line.
;
; A frame is `$`, a payload, `*`, and the XOR of the payload's bytes as two hexadecimal digits.
; The payloads are `U` and a code to unlock, `L` to lock, `C` and a new code while unlocked, and
; `T`, which a timer sends every second.
(extern receive "serial_receive" [] (process int))
(extern drive-bolt "drive_bolt" [bool] (process void))
(extern sound-alarm "sound_alarm" [bool] (process void))

; The lock. It shuts itself after a while, and three wrong codes block it for a while.
(data state (locked code failures) (open code seconds) (blocked code seconds))

(defn wrong-code [code failures]
  (if (lt? failures 2)
    (do (println "wrong code") (impure (locked code (inc failures))))
    (do (sound-alarm true) (impure (blocked code 2)))))

(defn shut [code] (do (drive-bolt true) (impure (locked code 0))))

(defn same-bytes? [these those]
  (match these
    [nil (nil? those)]
    [(cons this rest)
     (match those
       [(cons that others) (and (eq? this that) (same-bytes? rest others))]
       [nil false])]))

(defn refuse [state] (do (println "refused") (impure state)))

(defn unlock [state attempt]
  (match state
    [(locked code failures)
     (if (same-bytes? code attempt)
       (do (drive-bolt false) (impure (open code 3)))
       (wrong-code code failures))]
    [_ (refuse state)]))

(defn tick [state]
  (match state
    [(open code 1) (shut code)]
    [(open code seconds) (impure (open code (dec seconds)))]
    [(blocked code 1) (do (sound-alarm false) (impure (locked code 0)))]
    [(blocked code seconds) (impure (blocked code (dec seconds)))]
    [(locked _ _) (impure state)]))

; Gives the next state. 85, 84, 76 and 67 are U, T, L and C.
(defn obey [state payload]
  (match payload
    [(cons 85 attempt) (unlock state attempt)]
    [[84] (tick state)]
    [[76] (match state [(open code _) (shut code)] [_ (refuse state)])]
    [(cons 67 code)
     (match state
       [(open _ seconds) (do (println "code changed") (impure (open code seconds)))]
       [_ (refuse state)])]
    [_ (refuse state)]))

; The decoder. A payload is kept last byte first, and its length is bounded, so the heap is too.
(data decoder idle (in-payload bytes sum) (in-check bytes sum) (in-check-end bytes sum))

(defn hex-value [byte] (if (lt? byte 65) (sub byte 48) (sub byte 55)))

(defn step [state decoder byte]
  (match decoder
    [idle (listen state idle)]
    [(in-payload bytes sum)
     (cond
       [(eq? byte 42) (listen state (in-check bytes sum))]
       [(lt? (length bytes) 9) (listen state (in-payload (cons byte bytes) (bit-xor sum byte)))]
       [else (do (println "frame too long") (listen state idle))])]
    [(in-check bytes sum) (listen state (in-check-end bytes (sub sum (mul 16 (hex-value byte)))))]
    [(in-check-end bytes sum)
     (if (eq? sum (hex-value byte))
       (do [next (obey state (reverse bytes))] (listen next idle))
       (do (println "bad checksum") (listen state idle)))]))

; A `$` starts a frame wherever it comes, so that noise costs at most one.
(defn listen [state decoder]
  (do [byte receive]
      (cond
        [(lt? byte 0) (println "line closed")]
        [(eq? byte 36) (listen state (in-payload nil 0))]
        [else (step state decoder byte)])))

; The factory's code is 1234.
(def main (listen (locked [49 50 51 52] 0) idle))
