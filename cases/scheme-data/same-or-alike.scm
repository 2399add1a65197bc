; Two lists that were built apart are `equal?`, but are not the same object.
; rules: data.equivalence
; tags: scheme-data
(let ((a (list 1 (vector "x"))) (b (list 1 (vector "x"))))
  (list (eq? a a) (eqv? a b) (equal? a b)))
; expect: => (#t #f #t)
