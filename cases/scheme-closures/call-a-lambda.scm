; A `lambda` can be called where it stands.
; rules: call.apply
; tags: scheme-closures
((lambda (n) (* n n)) 9)
; expect: => 81
