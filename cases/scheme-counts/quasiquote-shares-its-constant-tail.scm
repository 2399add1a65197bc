; A template is rebuilt only as far as its last comma.
; rules: count.scheme-data
; tags: scheme-counts
`(a ,(+ 1 2) b c)
; expect: => (a 3 b c)
; allocated: pairs=2
