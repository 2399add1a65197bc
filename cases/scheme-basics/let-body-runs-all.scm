; All the expressions in the body of a `let` run, in order.
; rules: seq.next
; tags: scheme-basics
(let ((n 2)) (set! n (* n n)) (set! n (+ n 1)) n)
; expect: => 5
