; The forms before an unclosed bracket still run.
; rules: read.error
; tags: scheme-reader error
(+ 1 2)
(list 3 (list 4)
; expect: => 3
; expect: => error syntax
