; An abort to a tag that no prompt has is an error.
; rules: prompt.missing
; tags: scheme-delimited guile error
(call-with-prompt 'here (lambda () (abort-to-prompt 'elsewhere)) (lambda (k) 'wrong))
; expect: => error uncaught
