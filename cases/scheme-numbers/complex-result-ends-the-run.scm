; A result that would be complex is not the program's error, so no handler sees it.
; rules: scheme.unsupported
; tags: scheme-numbers konform-only error
(guard (c (#t 'negative)) (sqrt -4))
; expect: => error type
