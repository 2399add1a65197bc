; `call/cc` is a procedure, and can be passed to another.
; rules: callcc.escape
; tags: scheme-jumps
((lambda (capture) (+ 1 (capture (lambda (k) (* 100 (k 4)))))) call/cc)
; expect: => 5
