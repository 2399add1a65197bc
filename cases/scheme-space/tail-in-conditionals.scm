; A branch of `if`, and the end of a clause of `cond` or `case`, are tail positions.
; heap: 2000
; rules: scheme.tail space.tail
; tags: scheme-space deep
(define (loop n)
  (if (> n 0) (cond (#f 'never) (else (case 1 ((1) 'effect (loop (- n 1)))))) 'done))
(loop 3000)
; expect: => done
