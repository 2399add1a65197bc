; A square bracket cannot close a round one.
; rules: read.error
; tags: scheme-reader error
(list 1 2]
; expect: => error syntax
