; A result starts a new line even if the output before it did not end one.
; rules: scheme.top-level
; tags: scheme-forms
(begin (display "so far") 7)
; expect: so far
; expect: => 7
