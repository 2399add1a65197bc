; Each parameter gets the operand in its own place.
; rules: call.apply
; tags: scheme-closures
((lambda (a b c d) (list b d a c)) 1 2 3 4)
; expect: => (2 4 1 3)
