; An `after` thunk is already outside its wind, so its own jump replaces the first and does not
; run it again.
; rules: wind.thunks
; tags: scheme-wind
(call/cc
  (lambda (k)
    (dynamic-wind list (lambda () (k 'first)) (lambda () (display "after") (k 'second)))))
; expect: after
; expect: => second
