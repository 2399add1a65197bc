; A named `let` and a `do` are one closure each, however often they go round.
; rules: count.scheme-closure
; tags: scheme-counts
(let loop ((n 0)) (if (< n 5) (loop (+ n 1)) n))
(do ((n 0 (+ n 1))) ((= n 5) n))
; expect: => 5
; expect: => 5
; allocated: closures=2 cells=0
