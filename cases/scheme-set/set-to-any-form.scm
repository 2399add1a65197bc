; The new value of a variable may come from any form.
; rules: set.write
; tags: scheme-set
(let ((n 3)) (set! n (let ((m (+ n 1))) (cond ((< m 0) 0) (else (* m m))))) n)
; expect: => 16
