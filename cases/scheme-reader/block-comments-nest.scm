; The first `|#` closes only the inner comment.
; rules: read.comment
; tags: scheme-reader
(list 1 #| 2 #| 3 |# 4 |# 5)
; expect: => (1 5)
