; The last list is shared, and so costs nothing.
; rules: count.scheme-data
; tags: scheme-counts
(append '(1 2) '(3 4 5))
; expect: => (1 2 3 4 5)
; allocated: pairs=2
