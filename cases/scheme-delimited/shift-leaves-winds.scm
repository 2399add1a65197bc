; The `after` thunks inside the `reset` run, from the inside out, before the body of the `shift`.
; rules: prompt.wind
; tags: scheme-delimited racket
(require racket/control)
(define (wind name thunk)
  (dynamic-wind (lambda () (printf "in ~a\n" name)) thunk (lambda () (printf "out ~a\n" name))))
(wind 'a (lambda () (reset (wind 'b (lambda () (wind 'c (lambda () (shift k (displayln 'body)))))))))
; expect: in a
; expect: in b
; expect: in c
; expect: out c
; expect: out b
; expect: body
; expect: out a
