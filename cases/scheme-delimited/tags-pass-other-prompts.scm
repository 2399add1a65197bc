; An abort passes every prompt that has another tag.
; rules: prompt.tag
; tags: scheme-delimited guile
(define outer (make-prompt-tag))
(define inner (make-prompt-tag))
(call-with-prompt outer
  (lambda () (call-with-prompt inner (lambda () (abort-to-prompt outer)) (lambda (k) 'inner)))
  (lambda (k) 'outer))
; expect: => outer
