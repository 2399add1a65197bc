; `not` is true of `#f` alone.
; rules: scheme.truth
; tags: scheme-basics
(list (not #f) (not #t) (not 3))
; expect: => (#t #f #f)
