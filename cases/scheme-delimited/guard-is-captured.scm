; A captured `guard` that declines passes the object to the handlers of the new caller.
; rules: prompt.handler
; tags: scheme-delimited guile raises
(define k
  (call-with-prompt 'p
    (lambda () (guard (c ((number? c) (* c 2))) (raise (abort-to-prompt 'p))))
    (lambda (k) k)))
(list (k 4) (guard (c ((symbol? c) (list 'caller c))) (k 'up)))
; expect: => (8 (caller up))
