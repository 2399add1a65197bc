; A macro that defines a macro writes `(... ...)` for the ellipsis of the new one.
; rules: macro.ellipsis
; tags: scheme-macros
(define-syntax define-tagger
  (syntax-rules ()
    ((_ name) (define-syntax name (syntax-rules () ((_ item (... ...)) '(name item (... ...))))))))
(define-tagger point)
(point 1 2)
; expect: => (point 1 2)
