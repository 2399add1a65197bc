; A failed test can go back to the latest choice that has another value.
; rules: callcc.reenter
; tags: scheme-jumps
(let ((fail #f))
  (let ((either (lambda (a b)
                  (let ((before fail))
                    (call/cc (lambda (k) (set! fail (lambda () (set! fail before) (k b))) a))))))
    (let ((x (either 1 2)))
      (let ((y (either 10 20)))
        (if (= (+ x y) 12) (list x y) (fail))))))
; expect: => (2 10)
