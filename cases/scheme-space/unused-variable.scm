; Each closure is made where the last is in scope, but does not mention it, so no chain forms.
; heap: 2000
; rules: space.closure
; tags: scheme-space deep
(define (loop n previous) (if (= n 0) (previous) (loop (- n 1) (lambda () n))))
(loop 3000 #f)
; expect: => 1
