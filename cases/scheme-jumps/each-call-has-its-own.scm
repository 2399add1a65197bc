; Each call of `call/cc` captures a continuation of its own.
; rules: callcc.escape
; tags: scheme-jumps
(letrec ((down (lambda (n out)
                 (if (= n 0) (out '()) (cons n (call/cc (lambda (k) (down (- n 1) k))))))))
  (down 3 #f))
; expect: => (3 2 1)
