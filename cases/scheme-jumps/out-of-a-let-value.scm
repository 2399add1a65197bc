; A jump out of the value of a `let` variable drops the body.
; rules: callcc.escape
; tags: scheme-jumps
(+ 1 (call/cc (lambda (k) (let ((n (k 5))) (* n 100)))))
; expect: => 6
