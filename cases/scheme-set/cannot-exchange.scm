; A procedure cannot exchange its caller's variables.
; rules: pass.by-value
; tags: scheme-set
(let ((swap (lambda (a b) (let ((t a)) (set! a b) (set! b t)))) (x 1) (y 2))
  (swap x y)
  (list x y))
; expect: => (1 2)
