; A procedure can be built from two others.
; rules: proc.close call.apply
; tags: scheme-closures
(let ((compose (lambda (f g) (lambda (n) (f (g n))))))
  ((compose (lambda (n) (* n 10)) (lambda (n) (+ n 1))) 4))
; expect: => 50
