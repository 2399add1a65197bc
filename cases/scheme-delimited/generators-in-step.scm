; Two suspended walks are compared leaf by leaf, and the first difference ends both.
; rules: shift.compose
; tags: scheme-delimited racket
(require racket/control)
(define (leaves tree)
  (reset (let walk ((tree tree))
           (cond ((pair? tree) (walk (car tree)) (walk (cdr tree)))
                 ((not (null? tree)) (shift k (cons tree k)))))
         '()))
(define (same-leaves? one other)
  (let next ((a (leaves one)) (b (leaves other)))
    (if (and (pair? a) (pair? b))
        (and (eqv? (car a) (car b)) (next ((cdr a) #f) ((cdr b) #f)))
        (eq? a b))))
(list (same-leaves? '(1 (2 3)) '((1 2) 3)) (same-leaves? '(1 2) '(1 (3))))
; expect: => (#t #f)
