; A macro may name its own ellipsis, and then `...` is an ordinary symbol.
; rules: macro.ellipsis
; tags: scheme-macros r7rs
(define-syntax trail (syntax-rules etc () ((_ item etc) '(item etc ...))))
(trail 1 2)
; expect: => (1 2 ...)
