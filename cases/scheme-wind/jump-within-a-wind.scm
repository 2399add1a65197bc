; A jump that stays inside the thunk runs neither `before` nor `after`.
; rules: wind.jump
; tags: scheme-wind
(dynamic-wind (lambda () (display "("))
              (lambda () (display (call/cc (lambda (k) (k "x")))) 'done)
              (lambda () (display ")")))
; expect: (x)
; expect: => done
