; After a procedure's variable is assigned, its callers call the new one.
; rules: set.captured
; tags: scheme-set
(let ((inner (lambda () 1)))
  (let ((outer (lambda () (+ 10 (inner)))))
    (set! inner (lambda () 2))
    (outer)))
; expect: => 12
