; The branch that `if` does not take has no effect.
; rules: if.true
; tags: scheme-basics
(let ((n 0)) (if #t (set! n (+ n 1)) (set! n (+ n 20))) n)
; expect: => 1
