; The last operand of `and` or `or` is not tested, so it is in tail position. So is the end of
; `when` and `unless`.
; heap: 2000
; rules: scheme.tail space.tail
; tags: scheme-space deep
(define (loop n) (or (= n 0) (and #t (when #t (unless #f (loop (- n 1)))))))
(loop 3000)
; expect: => #t
