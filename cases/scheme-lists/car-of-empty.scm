; The empty list has no `car`.
; rules: list.parts
; tags: scheme-lists error
(car (list))
; expect: => error type
