(import (chezscheme))

;; The console ports flush too often for bulk text.
(define in (standard-input-port (buffer-mode block) (native-transcoder)))
(define out (standard-output-port (buffer-mode block) (native-transcoder)))

(define (capitalise! line)
  (do ([i 0 (fx+ i 1)]) ((fx= i (string-length line)) line)
    (when (char<=? #\a (string-ref line i) #\z)
      (string-set! line i (char-upcase (string-ref line i))))))

(define (words-backwards line)
  (let scan ([start 0] [i 0] [words '()])
    (cond
      [(fx= i (string-length line)) (cons (substring line start i) words)]
      [(char=? (string-ref line i) #\space)
       (scan (fx+ i 1) (fx+ i 1) (cons (substring line start i) words))]
      [else (scan start (fx+ i 1) words)])))

(let copy ([number 1])
  (let ([line (get-line in)])
    (cond
      [(eof-object? line) (fprintf out "~a\n" (fx- number 1))]
      [else
       (put-string out (number->string number))
       (for-each (lambda (word) (put-char out #\space) (put-string out word))
                 (words-backwards (capitalise! line)))
       (put-char out #\newline)
       (copy (fx+ number 1))])))

(flush-output-port out)
