; The value is fixed before `after` runs, and neither an assignment nor another jump there alters
; it.
; rules: wind.jump
; tags: scheme-wind
(let ((n 'thrown))
  (call/cc
    (lambda (k)
      (dynamic-wind list
                    (lambda () (k n))
                    (lambda () (set! n 'changed) (call/cc (lambda (other) (other n))))))))
; expect: => thrown
