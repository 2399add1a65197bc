; `set!` changes the innermost variable of that name, and no other.
; rules: set.write
; tags: scheme-set
(let ((n 1)) (let ((n 2)) (set! n 30)) n)
; expect: => 1
