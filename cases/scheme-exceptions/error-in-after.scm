; An `after` thunk has the handlers of its `dynamic-wind`, not those of the place that jumped.
; rules: wind.thunks exception.handler
; tags: scheme-exceptions raises
(guard (e (#t (list 'outside e)))
  (call/cc
    (lambda (k)
      (dynamic-wind list
                    (lambda () (guard (e (#t (list 'inside e))) (k 0)))
                    (lambda () (raise 'late))))))
; expect: => (outside late)
