; Operands are evaluated with the caller's variables, before any parameter is bound.
; rules: call.next
; tags: scheme-closures
(let ((a 1) (b 2)) ((lambda (a b) (list a b)) b a))
; expect: => (2 1)
