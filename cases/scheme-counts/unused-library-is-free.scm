; A program that calls only primitives pays for none of the library.
; rules: count.library
; tags: scheme-counts
(+ 1 (car '(2)))
; expect: => 3
; allocated: closures=0 pairs=0 cells=0 vectors=0 strings=0 records=0 continuations=0
