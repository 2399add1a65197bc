; In `letrec*`, an initialiser may read the variables before it. Racket calls this form `letrec`.
; rules: scheme.body
; tags: scheme-forms unlike-racket
(letrec* ((a (list 1)) (b (car a))) b)
; expect: => 1
