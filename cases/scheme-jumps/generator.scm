; Two continuations can hand control to and fro, as a generator and its caller do.
; rules: callcc.reenter
; tags: scheme-jumps
(let ((caller #f) (go-on #f))
  (let ((give (lambda (n) (call/cc (lambda (k) (set! go-on k) (caller n))))))
    (set! go-on (lambda (unused) (give 1) (give 2) (caller 3)))
    (let ((next (lambda () (call/cc (lambda (k) (set! caller k) (go-on #f))))))
      (let ((a (next))) (let ((b (next))) (list a b (next)))))))
; expect: => (1 2 3)
