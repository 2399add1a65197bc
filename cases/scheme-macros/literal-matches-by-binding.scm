; A local variable is not the macro's literal, although it is spelt the same.
; rules: macro.literal
; tags: scheme-macros
(define-syntax way (syntax-rules (up) ((_ up) 'literal) ((_ other) 'variable)))
(list (way up) (way down) (let ((up 1)) (way up)))
; expect: => (literal variable variable)
