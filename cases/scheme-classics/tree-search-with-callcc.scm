; The find goes straight to the caller. Only the two subtrees that were searched in vain return.
; rules: callcc.escape
; tags: scheme-classics
(define returns 0)
(define (find-leaf wanted? tree)
  (call/cc
    (lambda (found)
      (let search ((tree tree))
        (cond ((pair? tree) (search (car tree)) (search (cdr tree)))
              ((wanted? tree) (found tree)))
        (set! returns (+ returns 1))
        #f))))
(find-leaf even? '(1 . (3 . (((4 . 5) . 6) . 7))))
returns
; expect: => 4
; expect: => 2
