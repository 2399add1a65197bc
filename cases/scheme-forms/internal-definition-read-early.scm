; An inner definition hides the outer variable even before it has a value.
; rules: scheme.body
; tags: scheme-forms error
(define n (list 1))
(let ()
  (define m (car n))
  (define n (list 2))
  m)
; expect: => error unbound
