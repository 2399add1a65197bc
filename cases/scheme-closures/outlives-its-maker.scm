; A procedure keeps the parameters of the call that made it.
; rules: proc.close proc.static-scope
; tags: scheme-closures
(let ((adder (lambda (n) (lambda (m) (+ n m)))) (n 1000))
  ((adder 3) 4))
; expect: => 7
