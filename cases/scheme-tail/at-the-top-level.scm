; A top-level procedure can loop by calling itself.
; heap: 2000
; rules: call.tail scheme.tail space.tail
; tags: scheme-tail deep
(define count 0)
(define loop (lambda (n) (set! count (+ count 2)) (if (= n 0) count (loop (- n 1)))))
(loop 3000)
; expect: => 6002
