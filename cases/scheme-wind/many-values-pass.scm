; All the values of the thunk are kept while `after` runs.
; rules: wind.order values.pass
; tags: scheme-wind
(call-with-values
  (lambda () (dynamic-wind list (lambda () (values 1 2)) (lambda () (values 3 4 5))))
  list)
; expect: => (1 2)
