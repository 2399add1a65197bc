; Two walks advance a leaf at a time, so trees of different shapes are compared without flattening
; them.
; rules: callcc.reenter
; tags: scheme-classics
(define (leaves tree)
  (define caller #f)
  (define (walk tree)
    (cond ((pair? tree) (walk (car tree)) (walk (cdr tree)))
          ((not (null? tree)) (call/cc (lambda (k) (set! go-on k) (caller tree))))))
  (define go-on (lambda (ignored) (walk tree) (caller '())))
  (lambda () (call/cc (lambda (k) (set! caller k) (go-on #f)))))
(define (same-fringe? a b)
  (let ((next-a (leaves a)) (next-b (leaves b)))
    (let compare ()
      (let ((leaf (next-a)))
        (and (eqv? leaf (next-b)) (or (null? leaf) (compare)))))))
(same-fringe? '((a b) (c (d))) '(a (b c) () d))
(same-fringe? '(a b) '(a (b c)))
; expect: => #t
; expect: => #f
