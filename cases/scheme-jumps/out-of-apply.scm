; A jump out of a procedure that `apply` called drops the work around the `apply`.
; rules: callcc.escape
; tags: scheme-jumps
(+ 1 (call/cc (lambda (k) (+ 100 (apply (lambda (n) (k n)) (list 5))))))
; expect: => 6
