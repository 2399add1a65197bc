; A call whose value is still to be tested is no tail call, so its frames fill the heap.
; heap: 2000
; rules: scheme.tail space.limit
; tags: scheme-space deep limit
(define (loop n) (or (= n 0) (loop (- n 1)) 'never))
(loop 3000)
; expect: => limit heap
