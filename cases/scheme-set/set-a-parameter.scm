; A parameter can be assigned like any other variable.
; rules: scheme.set
; tags: scheme-set
((lambda (n) (set! n (+ n 1)) (* n 10)) 4)
; expect: => 50
