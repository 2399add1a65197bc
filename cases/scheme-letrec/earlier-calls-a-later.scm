; A `letrec` procedure sees a later one, and not an outer one of that name.
; rules: letrec.bind scheme.letrec
; tags: scheme-letrec
(let ((second (lambda () 1)))
  (letrec ((first (lambda () (second))) (second (lambda () 2)))
    (first)))
; expect: => 2
