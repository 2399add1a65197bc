; After a call, the caller's variables are as they were.
; rules: var.scope call.apply
; tags: scheme-scope
(let ((n 1) (twice (lambda (n) (* n 2)))) (twice 50) n)
; expect: => 1
