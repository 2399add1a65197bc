; A sign before digits makes a number. Alone, or before anything else, it makes a symbol.
; rules: read.datum
; tags: scheme-reader
(map symbol? '(-7 +7 - + ->x ...))
; expect: => (#f #f #t #t #t #t)
