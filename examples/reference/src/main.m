; M's specification, implemented in M: see ../README.md.

(def usage "usage: reference run|compile FILE...")

(defn give-up [status message] (do (eprintln message) (exit status)))

; The process that yields the expressions of all the files.
(defn load [paths]
  (match paths
    [nil (impure nil)]
    [(cons path rest)
     (do [contents (read-file path)]
         [later (load rest)]
         (match contents
           [(left message) (give-up 1 (concat ["error: " message]))]
           [(right source) (impure (append (parse path source) later))]))]))

(defn with-program [paths action]
  (do [expressions (load paths)] (action (expand (map (translate nil) expressions)))))

(def main
  (do [words args]
      (match words
        [[_] (give-up 2 usage)]
        [(cons "run" paths) (with-program paths interpret)]
        [(cons "compile" paths) (with-program paths (compose print compile))]
        [_ (give-up 2 usage)])))
