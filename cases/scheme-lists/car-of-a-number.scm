; Only a pair has a `car`.
; rules: data.checked
; tags: scheme-lists error
(car 5)
; expect: => error type
