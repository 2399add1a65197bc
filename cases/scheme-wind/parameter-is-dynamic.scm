; A parameter's value depends on when it is asked for, not on where the procedure was made.
; rules: parameter.bind
; tags: scheme-wind
(define depth (make-parameter 0))
(define (ask) (depth))
(parameterize ((depth 1)) (ask))
((parameterize ((depth 1)) (lambda () (depth))))
; expect: => 1
; expect: => 0
