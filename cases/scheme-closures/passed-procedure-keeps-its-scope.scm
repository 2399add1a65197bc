; A procedure that is passed to another keeps its own variables there.
; rules: proc.static-scope
; tags: scheme-closures
(let ((run (lambda (f n) (f n))))
  (let ((n 100))
    (run (lambda (m) (- n m)) 1)))
; expect: => 99
