; After a jump, the variables are those around the `call/cc`.
; rules: callcc.escape var.scope
; tags: scheme-jumps
(let ((n 1))
  (let ((got (call/cc (lambda (k) (let ((n 2)) (k n))))))
    (list got n)))
; expect: => (2 1)
