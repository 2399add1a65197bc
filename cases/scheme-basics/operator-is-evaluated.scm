; The first item of a call is an expression like the others.
; rules: call.push
; tags: scheme-basics
((if (< 1 2) - +) 10 4)
; expect: => 6
