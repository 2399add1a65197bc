; The test of an `if` is evaluated once.
; rules: if.push
; tags: scheme-basics
(let ((n 0)) (if (begin (set! n (+ n 1)) #f) 'never n))
; expect: => 1
