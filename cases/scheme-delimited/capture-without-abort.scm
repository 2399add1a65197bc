; `call-with-composable-continuation` leaves the work in place, so here it is done twice.
; rules: prompt.abort
; tags: scheme-delimited racket
(require racket/control)
(reset (+ 1 (call-with-composable-continuation (lambda (k) (k 10)))))
; expect: => 12
