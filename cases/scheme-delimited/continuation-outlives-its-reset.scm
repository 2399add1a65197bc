; The continuation is a procedure like any other, and can be called by a later form.
; rules: shift.compose
; tags: scheme-delimited racket
(require racket/control)
(define add-ten (reset (+ 10 (shift k k))))
(map add-ten '(1 2 3))
; expect: => (11 12 13)
