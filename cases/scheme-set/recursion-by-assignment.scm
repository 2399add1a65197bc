; A procedure that is assigned to a variable around it can call itself.
; rules: set.captured
; tags: scheme-set
(let ((sum #f))
  (set! sum (lambda (n) (if (= n 0) 0 (+ n (sum (- n 1))))))
  (sum 4))
; expect: => 10
