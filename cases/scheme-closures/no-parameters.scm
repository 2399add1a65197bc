; A procedure may have no parameters.
; rules: call.apply
; tags: scheme-closures
((lambda () 7))
; expect: => 7
