; Nothing runs after an error that is not caught.
; rules: scheme.top-level
; tags: scheme-forms error
1
(car '())
2
; expect: => 1
; expect: => error type
