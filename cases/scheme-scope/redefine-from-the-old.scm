; A second `define` of a name may use its old value.
; rules: scheme.define
; tags: scheme-scope
(define n 3)
(define n (* n n))
n
; expect: => 9
