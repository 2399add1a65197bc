; The two are one form. It is the capturing operator that makes the difference.
; rules: prompt.return shift.capture control.compose
; tags: scheme-delimited racket
(require racket/control)
(list (prompt (+ 1 (shift k (k (k 0))))) (reset (+ 1 (control k (k (k 0))))))
; expect: => (2 2)
