; The handler of a prompt gets the operands of the abort, and gives the value of the prompt.
; rules: prompt.abort
; tags: scheme-delimited racket
(require racket/control)
(define tag (make-continuation-prompt-tag))
(call-with-continuation-prompt (lambda () (* 2 (abort-current-continuation tag 3 4))) tag list)
; expect: => (3 4)
