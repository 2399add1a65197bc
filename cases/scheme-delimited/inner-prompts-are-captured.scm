; The prompts that an abort passes are in the continuation, and work again when it is called.
; rules: prompt.tag
; tags: scheme-delimited guile
(call-with-prompt 'outer
  (lambda ()
    (call-with-prompt 'inner
      (lambda () (abort-to-prompt 'inner (abort-to-prompt 'outer)))
      (lambda (k value) (list 'inner value))))
  (lambda (k) (list (k 1) (k 2))))
; expect: => ((inner 1) (inner 2))
