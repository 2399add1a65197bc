; A jump back in makes the prompt work again.
; rules: prompt.callcc
; tags: scheme-delimited guile
(define again #f)
(call-with-prompt 'p
  (lambda () (abort-to-prompt 'p (call/cc (lambda (k) (set! again k) 1))))
  (lambda (k n) (* n 10)))
(again 2)
; expect: => 10
; expect: => 20
