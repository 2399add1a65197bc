; A parameter hides a variable of the same name around its procedure.
; rules: var.lookup
; tags: scheme-scope
(let ((n 1)) ((lambda (n) (* n 10)) (+ n 1)))
; expect: => 20
