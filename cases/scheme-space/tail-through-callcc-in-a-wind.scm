; `call/cc` makes a tail call even where its continuation must remember a wind.
; heap: 2000
; rules: scheme.tail
; tags: scheme-space deep
(define (loop n) (if (= n 0) 'done (call/cc (lambda (k) (loop (- n 1))))))
(dynamic-wind list (lambda () (loop 2000)) list)
; expect: => done
