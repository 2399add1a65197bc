; Only the heap limits how many prompts are pending, and how many are captured.
; rules: prompt.tag
; tags: scheme-delimited racket deep
(require racket/control)
(define far (make-continuation-prompt-tag))
(define (nest n) (if (zero? n) (shift-at far k (k (k 0))) (+ 1 (reset (nest (- n 1))))))
(reset-at far (nest 3000))
; expect: => 6000
