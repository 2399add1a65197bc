; A parameter keeps the value that the caller's variable had at the call.
; rules: pass.by-value
; tags: scheme-set
(let ((n 1)) ((lambda (copy) (set! n 2) copy) n))
; expect: => 1
