; Top-level definitions are not hoisted.
; rules: scheme.define
; tags: scheme-forms error
(+ later 1)
(define later 1)
; expect: => error unbound
