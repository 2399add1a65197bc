; `set!` finds its variable around its text, not around the call.
; rules: proc.static-scope set.write
; tags: scheme-set
(let ((n 1))
  (let ((bump (lambda () (set! n (+ n 10)))))
    (let ((seen (let ((n 500)) (bump) n)))
      (list seen n))))
; expect: => (500 11)
