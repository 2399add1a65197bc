; Curly brackets make a list, as the programs of courses that use Racket's plai expect.
; rules: read.datum
; tags: scheme-reader racket
'{+ 1 {* 2 [- 3]}}
; expect: => (+ 1 (* 2 (- 3)))
