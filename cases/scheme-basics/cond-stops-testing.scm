; `cond` evaluates no test after the first true one.
; rules: scheme.conditional
; tags: scheme-basics
(cond (#f 1) (#t 2) ((car '()) 3))
; expect: => 2
