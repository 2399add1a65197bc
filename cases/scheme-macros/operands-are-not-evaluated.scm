; A macro gets its operands as text. The template decides whether they run, and how often.
; rules: macro.match
; tags: scheme-macros
(define-syntax twice (syntax-rules () ((_ used ignored) (begin used used 'done))))
(twice (display "a") (display "b"))
; expect: aa
; expect: => done
