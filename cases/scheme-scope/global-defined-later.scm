; A procedure finds a top-level variable that is defined after it.
; rules: scheme.define var.global
; tags: scheme-scope
(define get (lambda () limit))
(define limit 12)
(get)
; expect: => 12
