; Each call of a procedure has variables of its own for the definitions in its body.
; rules: scheme.body
; tags: scheme-scope
(define (keep n) (define kept (* n 10)) (lambda () kept))
(let ((a (keep 1))) (let ((b (keep 2))) (list (a) (b))))
; expect: => (10 20)
