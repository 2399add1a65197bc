; `define-values` defines a variable for each value.
; rules: values.pass scheme.body
; tags: scheme-callcc
(let ()
  (define-values (whole part) (values (quotient 17 5) (remainder 17 5)))
  (list whole part))
; expect: => (3 2)
