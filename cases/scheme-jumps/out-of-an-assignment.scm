; A jump out of the new value of a `set!` leaves the variable as it was.
; rules: callcc.escape
; tags: scheme-jumps
(let ((n 1)) (call/cc (lambda (k) (set! n (k 2)))) n)
; expect: => 1
