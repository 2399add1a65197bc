; A form's shape is checked before it runs, so a mistake shows even in code that is never called.
; rules: read.error
; tags: scheme-reader error
'before
(define (unused) (if))
'after
; expect: => before
; expect: => error syntax
