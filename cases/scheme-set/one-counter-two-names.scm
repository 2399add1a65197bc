; Binding a closure to a second name does not copy its variables.
; rules: set.captured
; tags: scheme-set
(let ((next (let ((n 0)) (lambda () (set! n (+ n 1)) n))))
  (let ((same next))
    (next)
    (same)))
; expect: => 2
