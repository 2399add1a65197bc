; A call before the last expression of a body is no tail call, and must be made.
; rules: scheme.tail seq.next
; tags: scheme-tail
(let ((n 0))
  (let ((bump (lambda () (set! n (+ n 1)))))
    ((lambda () (bump) (bump) n))))
; expect: => 2
