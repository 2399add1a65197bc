; `set!` looks as far out as it must for its variable.
; rules: scheme.set set.write
; tags: scheme-set
(let ((a 1)) (let ((b 2)) (let ((c 3)) (set! a (+ b c)))) a)
; expect: => 5
