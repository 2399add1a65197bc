; A procedure keeps the variables of every procedure around it.
; rules: proc.close
; tags: scheme-closures
((((lambda (a) (lambda (b) (lambda (c) (list a b c)))) 1) 2) 3)
; expect: => (1 2 3)
