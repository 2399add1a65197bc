; A top-level `define` makes a variable for the forms after it.
; rules: scheme.define
; tags: scheme-scope
(define side 4)
(define area (* side side))
(+ side area)
; expect: => 20
