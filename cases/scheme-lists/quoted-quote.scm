; A quotation inside another is a list that starts with `quote`.
; rules: scheme.quote
; tags: scheme-lists
(car (cdr (car '('inner))))
; expect: => inner
