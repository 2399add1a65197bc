; `begin` evaluates its expressions from the left.
; rules: seq.next
; tags: scheme-basics
(let ((n 1)) (begin (set! n (+ n 2)) (set! n (* n 10)) n))
; expect: => 30
