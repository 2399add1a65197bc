; The expression of a `cond` clause may be any form.
; rules: scheme.conditional
; tags: scheme-basics
(cond ((= 1 1) (let ((a 4)) (cond ((< a 0) 0) (else (* a a))))) (else 0))
; expect: => 16
