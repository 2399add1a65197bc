; A handler can jump back to before the attempt, and so try again.
; rules: exception.handler callcc.reenter
; tags: scheme-classics raises
(let* ((divisor 0)
       (retry (call/cc (lambda (k) k))))
  (with-exception-handler
    (lambda (e) (display "again") (set! divisor 4) (retry retry))
    (lambda () (quotient 12 divisor))))
; expect: again
; expect: => 3
