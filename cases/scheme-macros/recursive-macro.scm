; The result of a macro is expanded again, so a macro can work through its operands.
; rules: macro.match macro.ellipsis
; tags: scheme-macros
(define-syntax backwards
  (syntax-rules ()
    ((_ () done ...) '(done ...))
    ((_ (next more ...) done ...) (backwards (more ...) next done ...))))
(backwards (a b c))
; expect: => (c b a)
