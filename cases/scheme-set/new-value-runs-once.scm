; The new value of a variable is evaluated once.
; rules: set.write prim.next
; tags: scheme-set
(let ((runs 0) (n 0)) (set! n (begin (set! runs (+ runs 1)) (* runs 10))) (list runs n))
; expect: => (1 10)
