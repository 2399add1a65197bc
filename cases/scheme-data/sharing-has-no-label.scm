; An object that merely appears twice is printed twice.
; rules: data.print
; tags: scheme-data
(let ((part (list 1))) (list part part))
; expect: => ((1) (1))
