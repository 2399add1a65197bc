; `#;` hides one whole datum, and two of them hide two.
; rules: read.comment
; tags: scheme-reader
(list 1 #;(car '()) 2 #;#;3 4 5)
; expect: => (1 2 5)
