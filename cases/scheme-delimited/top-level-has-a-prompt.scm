; With no `reset`, the capture reaches to the end of the top-level form.
; rules: prompt.top-level
; tags: scheme-delimited racket
(require racket/control)
(+ 1 (shift k (list (k 1) (k 2))))
'next
; expect: => (2 3)
; expect: => next
