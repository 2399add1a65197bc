; A variable may be given a value of another kind.
; rules: set.write
; tags: scheme-set
(let ((v 1)) (set! v (lambda () (list 2))) (v))
; expect: => (2)
