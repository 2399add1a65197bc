; Procedures from two calls of one maker have different variables.
; rules: proc.close call.apply
; tags: scheme-closures
(let ((adder (lambda (n) (lambda (m) (+ n m)))))
  (let ((one (adder 1)) (ten (adder 10)))
    (list (one 5) (ten 5))))
; expect: => (6 15)
