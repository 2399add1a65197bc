; The call that `=>` makes is a tail call.
; heap: 2000
; rules: scheme.tail space.tail
; tags: scheme-space deep
(define (loop n) (cond ((= n 0) 'done) ((- n 1) => loop)))
(loop 3000)
; expect: => done
