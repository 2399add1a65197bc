; The procedures that a body calls are found around its text too.
; rules: proc.static-scope
; tags: scheme-closures
(let ((double (lambda (n) (+ n n)))) (let ((+ -)) (double 8)))
; expect: => 16
