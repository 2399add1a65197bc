; A variable that only a closure has keeps its value from call to call.
; rules: set.captured
; tags: scheme-set
(let ((next (let ((n 0)) (lambda () (set! n (+ n 1)) n))))
  (next)
  (next)
  (next))
; expect: => 3
