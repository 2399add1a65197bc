; A `letrec` variable can be assigned, and the procedures see the change.
; rules: scheme.letrec set.captured
; tags: scheme-letrec
(letrec ((inner (lambda () 1)) (outer (lambda () (+ 10 (inner)))))
  (set! inner (lambda () 2))
  (outer))
; expect: => 12
