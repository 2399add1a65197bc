; The name of a `letrec` procedure is gone when the `letrec` has ended.
; rules: scheme.letrec var.unbound
; tags: scheme-letrec
(let ((f 1)) (letrec ((f (lambda () 2))) (f)) f)
; expect: => 1
