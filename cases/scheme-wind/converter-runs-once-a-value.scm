; The converter sees the first value and each new one, but not the old one when it is restored.
; rules: parameter.bind
; tags: scheme-wind r7rs
(define size (make-parameter 1 (lambda (n) (* n 10))))
(parameterize ((size 2)) (size))
(size)
; expect: => 20
; expect: => 10
