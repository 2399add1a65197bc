; A clause runs after its `guard` has gone, so a loop that retries from one keeps nothing.
; heap: 2000
; rules: scheme.tail exception.guard
; tags: scheme-space deep raises
(define (loop n) (guard (e ((> e 0) (loop (- e 1))) (else 'done)) (raise n)))
(loop 700)
; expect: => done
