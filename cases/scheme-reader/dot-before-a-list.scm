; A dot before a list only spells out the pairs that the list has anyway.
; rules: read.datum
; tags: scheme-reader
'(1 . (2 . (3 . ())))
'(1 . (2 . 3))
; expect: => (1 2 3)
; expect: => (1 2 . 3)
