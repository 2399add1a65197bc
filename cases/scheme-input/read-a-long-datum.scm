; A datum may be of any length, and so may the space before it.
; rules: input.read
; tags: scheme-input
(define port
  (open-input-string (string-append (make-string 100 #\space) (make-string 300 #\a) " 12345")))
(string-length (symbol->string (read port)))
(read port)
; expect: => 300
; expect: => 12345
