; A body that returns gives its value, and the handler plays no part.
; rules: prompt.tag prompt.return
; tags: scheme-delimited guile
(call-with-prompt 'ask (lambda () 'returned) (lambda (k) 'handled))
; expect: => returned
