; In continuation-passing style the pending search is a procedure, and a find simply does not call
; it.
; rules: scheme.tail
; tags: scheme-classics
(define (search wanted? tree otherwise)
  (cond ((pair? tree) (search wanted? (car tree) (lambda () (search wanted? (cdr tree) otherwise))))
        ((wanted? tree) tree)
        (else (display tree) (otherwise))))
(search even? '(1 . (3 . (((4 . 5) . 6) . 7))) (lambda () 'none))
; expect: 13
; expect: => 4
