; A procedure does not see the parameters of its caller.
; rules: proc.static-scope
; tags: scheme-closures
(let ((step 1))
  (let ((next (lambda (n) (+ n step))))
    ((lambda (step) (next step)) 100)))
; expect: => 101
