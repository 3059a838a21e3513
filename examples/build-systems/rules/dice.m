; What a throw of dice holds.

(defn count [face dice] (length (filter (eq? face) dice)))

(defn most-alike [dice] (fold max 0 (map (fn face (count face dice)) dice)))
