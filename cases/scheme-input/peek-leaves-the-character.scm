; `peek-char` gives what the next `read-char` will.
; rules: input.read
; tags: scheme-input
(define port (open-input-string "ab"))
(let* ((first (peek-char port)) (second (read-char port)) (third (read-char port)))
  (list first second third (eof-object? (peek-char port))))
; expect: => (#\a #\a #\b #t)
