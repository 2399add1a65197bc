; The wind is not entered until `before` returns, so a jump out of `before` runs no `after`.
; rules: wind.thunks
; tags: scheme-wind
(call/cc
  (lambda (k)
    (dynamic-wind (lambda () (k 'early)) (lambda () (display "body")) (lambda () (display "after")))))
; expect: => early
