; A check that passes prints nothing.
; rules: check.result
; tags: scheme-tools racket
(require rackunit)
(check-equal? (list 1 2) '(1 2))
(check-exn exn:fail? (lambda () (car 0)))
(check-within 1.0 1.05 0.1)
'end
; expect: => end
