; The second continuation holds both the rest of the first and the call that ran it.
; rules: control.compose
; tags: scheme-delimited racket
(require racket/control)
(prompt (* 2 (control k (+ 1 (k 5))) (control j (list (j 1) (j 10)))))
; expect: => (11 101)
