; Where `else` is a variable, a clause that starts with it is an ordinary test.
; rules: macro.literal
; tags: scheme-macros
(let ((else #f)) (cond (else 'taken) (#t 'passed)))
; expect: => passed
