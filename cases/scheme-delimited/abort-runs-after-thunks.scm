; The `after` thunk runs before the handler, and the `before` thunk when the handler resumes.
; rules: prompt.wind prompt.tag
; tags: scheme-delimited guile
(define (say word) (display word) (newline))
(call-with-prompt 'p
  (lambda () (dynamic-wind (lambda () (say 'in)) (lambda () (abort-to-prompt 'p)) (lambda () (say 'out))))
  (lambda (k) (say 'handler) (k 'done)))
; expect: in
; expect: out
; expect: handler
; expect: in
; expect: out
; expect: => done
