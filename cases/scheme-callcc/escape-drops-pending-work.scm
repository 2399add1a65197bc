; Calling `k` drops the multiplication inside the `call/cc`, and keeps the addition outside.
; rules: callcc.escape
; tags: scheme-callcc
(+ 1 (call/cc (lambda (k) (* 100 (k 10)))))
; expect: => 11
