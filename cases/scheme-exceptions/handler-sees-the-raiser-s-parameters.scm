; A handler runs at the raise, and a `guard` clause back at the `guard`.
; rules: exception.handler exception.guard
; tags: scheme-exceptions raises
(define place (make-parameter 'outside))
(define (fail) (parameterize ((place 'inside)) (raise-continuable 0)))
(with-exception-handler (lambda (e) (place)) fail)
(guard (e (#t (place))) (fail))
; expect: => inside
; expect: => outside
