; An assignment in the test of an `if` is seen in its branch.
; rules: store.single
; tags: scheme-set
(let ((n 1)) (if (begin (set! n 2) #f) 0 n))
; expect: => 2
