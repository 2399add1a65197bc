; Another name for a string sees a change to it, and a copy does not.
; rules: data.mutation
; tags: scheme-data
(define text (make-string 2 #\a))
(define alias text)
(define copy (string-copy text))
(string-set! text 0 #\b)
(list alias copy)
; expect: => ("ba" "aa")
