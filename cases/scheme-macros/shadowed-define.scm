; Where `define` is a variable, what looks like a definition is a call.
; rules: macro.scope scheme.body
; tags: scheme-macros
(let ((define list) (n 1)) (define n 2))
; expect: => (1 2)
