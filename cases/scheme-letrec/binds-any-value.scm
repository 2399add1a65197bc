; `letrec` may bind values that are not procedures, and its procedures see them.
; rules: scheme.letrec
; tags: scheme-letrec
(letrec ((get (lambda () (* base 2))) (base (+ 3 4))) (get))
; expect: => 14
