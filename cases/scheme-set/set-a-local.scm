; `set!` gives a variable a new value.
; rules: scheme.set set.write
; tags: scheme-set
(let ((n 1)) (set! n 2) n)
; expect: => 2
