; Each value of a `let*` sees the variables before it, even of the same name.
; rules: scheme.let
; tags: scheme-scope
(let* ((n 2) (get (lambda () n)) (n (* n 10))) (list n (get)))
; expect: => (20 2)
