; A continuation that is still in a list is not garbage.
; heap: 2000
; rules: space.limit
; tags: scheme-space deep limit
(do ((n 0 (+ n 1)) (kept '() (cons (call/cc (lambda (k) k)) kept))) ((= n 3000) 'done))
; expect: => limit heap
