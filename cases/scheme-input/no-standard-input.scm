; A program is given no input, and an end of file would pass for an empty one.
; rules: scheme.unsupported
; tags: scheme-input konform-only error
(guard (c (#t 'failed)) (read-line))
; expect: => error unbound
