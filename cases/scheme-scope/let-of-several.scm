; Each variable of a `let` gets the value that stands beside it.
; rules: let.bind
; tags: scheme-scope
(let ((a 1) (b 20) (c 300)) (list c a b))
; expect: => (300 1 20)
