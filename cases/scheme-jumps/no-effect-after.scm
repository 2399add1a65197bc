; An assignment that a jump passes over does not happen, and one before it stays.
; rules: callcc.escape store.single
; tags: scheme-jumps
(let ((n 0))
  (call/cc (lambda (k) (set! n 1) (k #f) (set! n 20)))
  n)
; expect: => 1
