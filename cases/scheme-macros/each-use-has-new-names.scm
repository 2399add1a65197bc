; Each expansion makes its own `t`, so three of them can be bound side by side.
; rules: macro.hygiene
; tags: scheme-macros
(define-syntax gather
  (syntax-rules ()
    ((_ () (name value) ...) (let ((name value) ...) (list name ...)))
    ((_ (next more ...) bound ...) (gather (more ...) bound ... (t next)))))
(gather (1 2 3))
; expect: => (1 2 3)
