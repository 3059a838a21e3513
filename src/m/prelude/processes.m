;;; Processes. Each does its work when it is run, and again each time.

; Whether a value is a process.
(%inline process? [value] (%is-process value))

; Writes a text as it is, and any other value as show has it.
(%inline print [value] (%process (%print value)))

; Prints a value and a newline.
(%inline println [value] (%process (let [_ (%print value)] (%print-newline))))

; Prints a value and a newline on standard error.
(%inline eprintln [value] (%process (%print-error-line value)))

; Yields (right line), without its line end, or nil at the end of standard input.
(%inline read-line [] (%process (let [line (%read-line)] (if (%is-text line) (right line) nil))))

; Yields (right text) with the next piece of standard input, at most a line, or nil at its end.
(%inline read-text [] (%process (let [piece (%read-text)] (if (%is-text piece) (right piece) nil))))

; Yields the list of the program's arguments.
(%inline args [] (%process (%arguments)))

; Ends the program with this status.
(%inline exit [status] (%process (%exit (%as-integer status))))

; Runs the process that f gives for each item, in order.
(defn for-each [f items]
  (match items [nil (%process id)] [(cons item rest) (do (f item) (for-each f rest))]))

; Yields (right text) with a file's contents, or (left message).
(%inline read-file [path] (%process (%read-file (%as-text path))))

; Replaces a file's contents. Yields a right, or (left message).
(%inline write-file [path contents] (%process (%write-file (%as-text path) (%as-text contents))))

; Yields (right names) with the sorted names in a folder, or (left message).
(%inline list-dir [path] (%process (%list-dir (%as-text path))))
