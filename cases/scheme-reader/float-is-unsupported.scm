; A float is refused, and is never rounded to an integer.
; rules: scheme.unsupported
; tags: scheme-reader konform-only error
(+ 1 2.5)
; expect: => error syntax
