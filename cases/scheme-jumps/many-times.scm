; A continuation can be called any number of times.
; rules: callcc.reenter
; tags: scheme-jumps
(let ((state (call/cc (lambda (k) (list k 0)))))
  (let ((k (car state)) (n (car (cdr state))))
    (if (< n 4) (k (list k (+ n 1))) n)))
; expect: => 4
