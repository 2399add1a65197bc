; A later `let` of the same name makes a new variable, which an earlier procedure never sees.
; rules: proc.close var.scope
; tags: scheme-closures
(let ((n 1))
  (let ((old (lambda () n)))
    (let ((n 2))
      (let ((new (lambda () n)))
        (list (old) (new))))))
; expect: => (1 2)
