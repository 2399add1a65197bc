; A local variable hides a top-level one, and leaves it as it was.
; rules: scheme.define var.lookup
; tags: scheme-scope
(define n 1)
(let ((n 2)) n)
n
; expect: => 2
; expect: => 1
