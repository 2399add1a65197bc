; A return into one initialiser assigns every variable again, which undoes the `set!`. Racket
; assigns each in turn.
; rules: callcc.reenter scheme.letrec
; tags: scheme-callcc unlike-racket
(define k #f)
(letrec ((a (call/cc (lambda (unused) 'fresh)))
         (b (call/cc (lambda (here) (set! k here) 1))))
  (let ((seen (list a b))) (set! a 'changed) seen))
(k 2)
; expect: => (fresh 1)
; expect: => (fresh 2)
