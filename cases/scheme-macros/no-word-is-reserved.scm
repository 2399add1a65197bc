; A parameter may have a keyword's name, and is then called like any other.
; rules: macro.scope
; tags: scheme-macros
((lambda (begin quote) (begin (quote 1) 2)) list -)
; expect: => (-1 2)
