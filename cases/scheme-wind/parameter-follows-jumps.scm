; The inner value goes when a jump leaves the body, and is back when a jump returns to it.
; rules: parameter.bind
; tags: scheme-wind
(define mode (make-parameter 'outer))
(define back
  (call/cc (lambda (leave) (parameterize ((mode 'inner)) (call/cc leave) (mode)))))
(mode)
(back #f)
back
; expect: => outer
; expect: => inner
