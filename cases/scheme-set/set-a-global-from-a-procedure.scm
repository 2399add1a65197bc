; A procedure can assign a top-level variable.
; rules: scheme.set var.global
; tags: scheme-set
(define total 0)
(define add! (lambda (n) (set! total (+ total n))))
(begin (add! 3) (add! 4) total)
; expect: => 7
