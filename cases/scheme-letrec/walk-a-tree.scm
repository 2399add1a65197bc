; A recursion can follow the shape of nested lists.
; rules: letrec.bind list.parts
; tags: scheme-letrec
(letrec ((total (lambda (tree)
                  (cond ((null? tree) 0)
                        ((pair? tree) (+ (total (car tree)) (total (cdr tree))))
                        (else tree)))))
  (total '((1 2) ((3)) 4)))
; expect: => 10
