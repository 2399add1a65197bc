; As in `let`, no expression of a `let-values` sees the new variables.
; rules: values.pass
; tags: scheme-callcc
(let ((a 'outer))
  (let-values (((a b) (values 1 2)) ((c) (values a))) (list a b c)))
; expect: => (1 2 outer)
