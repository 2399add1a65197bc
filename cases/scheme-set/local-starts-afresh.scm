; A `let` inside a procedure makes a new variable at each call.
; rules: set.fresh-cell
; tags: scheme-set
(let ((next (lambda () (let ((n 0)) (set! n (+ n 1)) n))))
  (next)
  (next))
; expect: => 1
