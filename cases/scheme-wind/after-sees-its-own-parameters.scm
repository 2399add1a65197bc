; An `after` thunk sees the parameters of its `dynamic-wind`, not those of either end of the jump.
; rules: wind.thunks parameter.bind
; tags: scheme-wind
(define place (make-parameter 'target))
(call/cc
  (lambda (k)
    (parameterize ((place 'wind))
      (dynamic-wind list
                    (lambda () (parameterize ((place 'source)) (k 'done)))
                    (lambda () (display (place)))))))
; expect: wind
; expect: => done
