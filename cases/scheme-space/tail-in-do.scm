; The result expression of a `do` is in tail position.
; heap: 2000
; rules: scheme.tail scheme.do
; tags: scheme-space deep
(define (loop n) (do () (#t (if (= n 0) 'done (loop (- n 1))))))
(loop 3000)
; expect: => done
