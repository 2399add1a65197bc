; An assignment inside a closure is seen by the code around it.
; rules: set.captured
; tags: scheme-set
(let ((n 1)) (let ((bump (lambda () (set! n (* n 3))))) (bump) (bump) n))
; expect: => 9
