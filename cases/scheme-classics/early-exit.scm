; On meeting a bad item the sum is abandoned, and none of the pending additions is done.
; rules: callcc.escape
; tags: scheme-classics
(define (add a b) (display "+") (+ a b))
(define (total items)
  (call/cc
    (lambda (give-up)
      (let sum ((items items))
        (cond ((null? items) 0)
              ((number? (car items)) (add (car items) (sum (cdr items))))
              (else (give-up (list 'bad (car items)))))))))
(total '(1 2 3))
(total '(1 2 x 3))
; expect: +++
; expect: => 6
; expect: => (bad x)
