; A division that would need a fraction is an error, and is never truncated.
; rules: scheme.unsupported
; tags: scheme-forms konform-only error
(/ 12 4)
(/ 7 2)
; expect: => 3
; expect: => error type
