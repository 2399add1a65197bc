; A difference of 0 is as true as any other number.
; rules: scheme.truth
; tags: scheme-basics
(cond ((- 4 4) 1) (else 2))
; expect: => 1
