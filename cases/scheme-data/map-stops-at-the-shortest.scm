; Given several lists, `map` stops when any of them ends.
; rules: data.traversal
; tags: scheme-data r7rs
(map list '(a b c) '(1 2))
; expect: => ((a 1) (b 2))
