; An `if` without an alternative does nothing when its test is false. Racket has no such `if`.
; rules: if.false
; tags: scheme-basics unlike-racket
(let ((n 1)) (if (< n 0) (set! n 50)) (if (< 0 n) (set! n (+ n 1))) n)
; expect: => 2
