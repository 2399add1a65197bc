; After a recursive call, a parameter has the value that it had before.
; rules: call.apply
; tags: scheme-letrec
(letrec ((up (lambda (n) (if (= n 0) '() (let ((rest (up (- n 1)))) (cons n rest)))))) (up 3))
; expect: => (3 2 1)
