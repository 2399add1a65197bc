; `call/cc` calls its operand in tail position, so each turn captures the same continuation.
; heap: 2000
; rules: scheme.tail space.continuation
; tags: scheme-space deep
(define (loop n) (if (= n 0) 'done (call/cc (lambda (k) (loop (- n 1))))))
(loop 3000)
; expect: => done
