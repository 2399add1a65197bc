; `#f`, the empty list and 0 are three different values.
; rules: data.equivalence
; tags: scheme-lists
(list (eq? #f '()) (eq? #f 0) (eq? '() '()))
; expect: => (#f #f #t)
