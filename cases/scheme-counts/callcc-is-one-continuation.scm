; The `lambda` written as the operand of `call/cc` is no closure, and the jump makes nothing.
; rules: count.continuation count.scheme-closure
; tags: scheme-counts
(+ 1 (call/cc (lambda (k) (k 1))))
; expect: => 2
; allocated: continuations=1 closures=0
; live: continuations=0
