; Each promise in a chain of `delay-force` takes the place of the one before.
; heap: 2000
; rules: promise.force
; tags: scheme-space deep r7rs
(define (countdown n) (if (= n 0) (delay 'done) (delay-force (countdown (- n 1)))))
(force (countdown 2000))
; expect: => done
