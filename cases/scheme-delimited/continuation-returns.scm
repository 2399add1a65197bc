; Unlike that of `call/cc`, this continuation returns to its caller.
; rules: shift.compose
; tags: scheme-delimited racket
(require racket/control)
(reset (* 2 (shift k (+ 1 (k 10)))))
; expect: => 21
