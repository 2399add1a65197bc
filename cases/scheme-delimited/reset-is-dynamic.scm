; The nearest `reset` is that of the call, and not the one around the procedure's text.
; rules: shift.capture
; tags: scheme-delimited racket
(require racket/control)
(define leave (reset (list 'made (lambda () (shift k 'left)))))
(list 'a (reset (list 'b ((cadr leave)))))
; expect: => (a left)
