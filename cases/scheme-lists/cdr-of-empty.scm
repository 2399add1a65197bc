; The empty list has no `cdr`.
; rules: list.parts
; tags: scheme-lists error
(cdr (list))
; expect: => error type
