; A complex number is refused, and is never taken for a symbol.
; rules: scheme.unsupported
; tags: scheme-numbers konform-only error
'(1 2+3i)
; expect: => error syntax
