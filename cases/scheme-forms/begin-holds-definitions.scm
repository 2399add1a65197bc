; A `begin` makes no scope, so the definitions in one at the top level are global.
; rules: scheme.define
; tags: scheme-forms
(begin (define a 1) (define b (+ a 1)))
(list a b)
; expect: => (1 2)
