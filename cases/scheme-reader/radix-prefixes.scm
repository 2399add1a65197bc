; A prefix gives the base in which an integer is written.
; rules: read.datum
; tags: scheme-reader
(list #xff #b-101 #o17)
; expect: => (255 -5 15)
