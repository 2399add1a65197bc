; `define` keeps a value, and not the expression that gave it.
; rules: scheme.define
; tags: scheme-scope
(define a 1)
(define b (+ a 1))
(define a 50)
(list a b)
; expect: => (50 2)
