; The first parameter gets the first operand.
; rules: call.apply
; tags: scheme-closures
((lambda (a b) (- a b)) 10 3)
; expect: => 7
