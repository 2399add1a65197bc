; A second return into a call does not change the list that the first one made.
; rules: callcc.reenter
; tags: scheme-jumps
(let ((again #f) (results '()))
  (let ((items (list 'a (call/cc (lambda (k) (set! again k) 1)))))
    (set! results (cons items results))
    (if (null? (cdr results)) (again 2) results)))
; expect: => ((a 2) (a 1))
