; All the values are evaluated before any parameter changes.
; rules: parameter.bind
; tags: scheme-wind
(define a (make-parameter 1))
(define b (make-parameter 2))
(parameterize ((a (b)) (b (a))) (list (a) (b)))
; expect: => (2 1)
