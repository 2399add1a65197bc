; Square brackets make the same lists as round ones.
; rules: read.datum
; tags: scheme-reader
(let ([a 2] [b '[3 4]]) (cons a b))
; expect: => (2 3 4)
