; `cond` evaluates its tests from the top, each once.
; rules: scheme.conditional
; tags: scheme-basics
(let ((n 1))
  (cond ((begin (set! n (+ n 2)) #f) 0)
        ((begin (set! n (* n 10)) #t) n)))
; expect: => 30
