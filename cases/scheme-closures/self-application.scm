; A procedure that is passed to itself can recur without being named.
; rules: call.apply
; tags: scheme-closures
((lambda (f) (f f 5)) (lambda (self n) (if (= n 0) 1 (* n (self self (- n 1))))))
; expect: => 120
