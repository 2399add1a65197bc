; Nothing inside a quotation is evaluated.
; rules: scheme.quote
; tags: scheme-lists
'(+ 1 (car nothing))
; expect: => (+ 1 (car nothing))
