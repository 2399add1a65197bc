; A continuation works from inside any procedure that it is passed to.
; rules: callcc.escape
; tags: scheme-jumps
(let ((leave (lambda (way) (* 100 (way 7))))) (+ 1 (call/cc leave)))
; expect: => 8
