; A procedure sees the variables around its text, not those around its call.
; rules: proc.static-scope
; tags: scheme-closures
(let ((n 1)) (let ((get (lambda () n))) (let ((n 2)) (get))))
; expect: => 1
