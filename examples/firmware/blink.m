; Flashes a light four times. It needs no heap: the loop becomes calls of `set_led`.
(extern led "set_led" [bool] (process void))

(defn blink [times] (if (0? times) (impure 0) (do (led true) (led false) (blink (dec times)))))

(def main (blink 4))
