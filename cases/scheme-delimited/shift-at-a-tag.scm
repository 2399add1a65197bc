; Each operator has a form with a tag, which passes a plain `reset`.
; rules: prompt.tag
; tags: scheme-delimited racket
(require racket/control)
(define far (make-continuation-prompt-tag))
(reset-at far (list 'a (reset (list 'b (shift-at far k (list (k 1) (k 2)))))))
; expect: => ((a (b 1)) (a (b 2)))
