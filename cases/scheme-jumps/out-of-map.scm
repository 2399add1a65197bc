; A jump out of a procedure that `map` called drops the rest of the `map`.
; rules: callcc.escape
; tags: scheme-jumps
(list (call/cc (lambda (k) (map (lambda (n) (if (< n 0) (k n) n)) (list 1 -2 3)))))
; expect: => (-2)
