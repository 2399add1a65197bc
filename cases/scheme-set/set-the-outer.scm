; `set!` in an inner scope changes the outer variable, and makes no new one.
; rules: scheme.set set.write
; tags: scheme-set
(let ((n 1)) (let ((other 2)) (set! n 30)) n)
; expect: => 30
