; The consumer of `call-with-values` is called in tail position.
; heap: 2000
; rules: scheme.tail values.pass
; tags: scheme-space deep
(define (loop n) (if (= n 0) 'done (call-with-values (lambda () (- n 1)) loop)))
(loop 2000)
; expect: => done
