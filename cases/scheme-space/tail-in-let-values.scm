; The body of `let-values` is in tail position.
; heap: 2000
; rules: scheme.tail values.pass
; tags: scheme-space deep
(define (loop n) (let-values (((m last?) (values (- n 1) (= n 0)))) (if last? 'done (loop m))))
(loop 2000)
; expect: => done
