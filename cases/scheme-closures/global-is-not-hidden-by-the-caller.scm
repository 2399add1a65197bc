; A top-level procedure sees a top-level variable, whatever its caller has bound.
; rules: proc.static-scope var.global
; tags: scheme-closures
(define rate 2)
(define scale (lambda (n) (* rate n)))
(let ((rate 100)) (scale 7))
; expect: => 14
