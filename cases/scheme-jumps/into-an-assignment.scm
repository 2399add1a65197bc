; A return into the new value of a `set!` assigns the variable again.
; rules: callcc.reenter
; tags: scheme-jumps
(let ((n 0) (again #f) (rounds 0))
  (set! n (call/cc (lambda (k) (set! again k) 1)))
  (set! rounds (+ rounds 1))
  (if (< rounds 3) (again (* n 10)) n))
; expect: => 100
