; Any number of values pass through a prompt, and through a captured continuation.
; rules: prompt.return
; tags: scheme-delimited racket
(require racket/control)
(call-with-values (lambda () (reset (values 1 2))) list)
(reset (call-with-values (lambda () (shift k (k 3 4))) list))
; expect: => (1 2)
; expect: => (3 4)
