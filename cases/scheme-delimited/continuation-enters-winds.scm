; Each call of the continuation runs the `before` thunks, from the outside in.
; rules: prompt.wind
; tags: scheme-delimited racket
(require racket/control)
(define (wind name thunk)
  (dynamic-wind (lambda () (printf "in ~a\n" name)) thunk (lambda () (printf "out ~a\n" name))))
(reset (wind 'a (lambda () (wind 'b (lambda () (shift k (list (k 1) (k 2))))))))
; expect: in a
; expect: in b
; expect: out b
; expect: out a
; expect: in a
; expect: in b
; expect: out b
; expect: out a
; expect: in a
; expect: in b
; expect: out b
; expect: out a
; expect: => (1 2)
