; Assigning a local variable leaves a top-level one of the same name alone.
; rules: set.write
; tags: scheme-set
(define n 1)
(let ((n 2)) (set! n 3) n)
n
; expect: => 3
; expect: => 1
