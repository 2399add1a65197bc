; The defining is part of the form's pending work, so each call of the continuation does it again.
; rules: prompt.top-level
; tags: scheme-delimited racket
(require racket/control)
(define again #f)
(define x (shift k (set! again k) (k 1)))
x
(again 2)
x
; expect: => 1
; expect: => 2
