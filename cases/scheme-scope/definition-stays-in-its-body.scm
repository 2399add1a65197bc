; A definition in a body is gone when the body has ended.
; rules: scheme.body var.unbound
; tags: scheme-scope error
(define (f) (define inside 1) inside)
(f)
inside
; expect: => 1
; expect: => error unbound
