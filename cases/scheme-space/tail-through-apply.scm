; `apply` leaves no frame of its own behind.
; heap: 2000
; rules: scheme.tail
; tags: scheme-space deep
(define (loop n) (if (= n 0) 'done (apply loop (list (- n 1)))))
(loop 3000)
; expect: => done
