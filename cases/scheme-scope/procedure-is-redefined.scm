; Callers of a top-level procedure use its newest definition.
; rules: scheme.define var.global
; tags: scheme-scope
(define inner (lambda () 1))
(define outer (lambda () (+ 10 (inner))))
(define inner (lambda () 2))
(outer)
; expect: => 12
