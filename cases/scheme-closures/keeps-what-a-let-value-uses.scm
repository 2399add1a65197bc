; A procedure keeps a variable that it uses only to bind another of the same name.
; rules: proc.close
; tags: scheme-closures
((let ((n 5)) (lambda () (let ((n (+ n 1))) n))))
; expect: => 6
