; A procedure that a `let` binds sees the outer meaning of its own name.
; rules: scheme.let let.scope
; tags: scheme-scope
(let ((f (lambda (n) 100)))
  (let ((f (lambda (n) (if (= n 0) 0 (+ 1 (f (- n 1)))))))
    (f 3)))
; expect: => 101
