; The new value of a variable may be worked out from its old one.
; rules: set.write
; tags: scheme-set
(let ((n 3)) (set! n (* n n)) (set! n (* n n)) n)
; expect: => 81
