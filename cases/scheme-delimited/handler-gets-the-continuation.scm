; The handler is given the captured continuation, and then the operands of the abort.
; rules: prompt.tag
; tags: scheme-delimited guile
(call-with-prompt 'ask (lambda () (* 2 (abort-to-prompt 'ask 3 4))) (lambda (k a b) (+ (k a) (k b))))
; expect: => 14
