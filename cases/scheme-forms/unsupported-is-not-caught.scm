; A handler that caught "not supported" would go on to an answer that no other Scheme gives.
; rules: scheme.unsupported
; tags: scheme-forms konform-only error
(guard (c (#t 'no-such-file)) (open-input-file "data.txt"))
; expect: => error unbound
