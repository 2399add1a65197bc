; A program may mention a procedure that konform lacks. Only calling it fails.
; rules: scheme.unsupported
; tags: scheme-forms konform-only error
(define (ask) (read))
'ready
(ask)
; expect: => ready
; expect: => error unbound
