; Several values cross a wind together.
; rules: wind.jump values.pass
; tags: scheme-wind
(call-with-values
  (lambda () (call/cc (lambda (k) (dynamic-wind list (lambda () (k 1 2)) list))))
  list)
; expect: => (1 2)
