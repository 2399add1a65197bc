; An error in the value of a `let` variable happens even if the variable is never used.
; rules: let.push
; tags: scheme-scope error
(let ((unused (car '()))) 1)
; expect: => error type
