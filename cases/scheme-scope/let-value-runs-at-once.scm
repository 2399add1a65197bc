; The value of a `let` variable is evaluated even if it is never used.
; rules: let.push
; tags: scheme-scope
(let ((n 0)) (let ((unused (set! n 9))) n))
; expect: => 9
