; A second `define` assigns the variable, so older procedures see the new value.
; rules: scheme.define
; tags: scheme-forms
(define rate 2)
(define (scale n) (* rate n))
(define rate 10)
(scale 4)
; expect: => 40
