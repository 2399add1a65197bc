; The body of a `lambda` may have several expressions, and gives the value of the last.
; rules: seq.last seq.next
; tags: scheme-basics
((lambda (n) (+ n 1) (* n 10)) 4)
; expect: => 40
