; A walk over a tree becomes a generator: each leaf suspends it, and each request resumes it.
; rules: shift.compose
; tags: scheme-delimited racket
(require racket/control)
(define (generator tree)
  (define (walk tree)
    (cond ((pair? tree) (walk (car tree)) (walk (cdr tree)))
          ((not (null? tree)) (shift k (set! resume k) tree))))
  (define resume (lambda (ignored) (reset (walk tree) 'done)))
  (lambda () (resume #f)))
(define next (generator '((a b) (c))))
(list (next) (next) (next) (next))
; expect: => (a b c done)
