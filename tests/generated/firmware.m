; Processes become statements. (-Os --freestanding --ints small --prefix lamp_)

(extern led "set_led" [bool] (process void))
(extern log "log_line" [text u8] (process void))

(defn blink [times]
  (if (0? times) (log "done" 0) (do (led true) (led false) (blink (dec times)))))

(def main (blink 4))
