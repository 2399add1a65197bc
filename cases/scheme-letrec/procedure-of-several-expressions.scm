; A procedure that `letrec` binds may have several expressions, like any other.
; rules: letrec.bind seq.last
; tags: scheme-letrec
(letrec ((f (lambda (n) (+ n 1) (* n 10)))) (f 4))
; expect: => 40
