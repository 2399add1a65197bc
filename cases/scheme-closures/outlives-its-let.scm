; A procedure keeps its variables after their `let` has ended.
; rules: proc.close
; tags: scheme-closures
((let ((n 5)) (lambda (m) (* n m))) 3)
; expect: => 15
