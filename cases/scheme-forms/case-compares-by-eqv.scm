; A new list is not `eqv?` to one that only looks the same. In `case`, `=>` passes the key.
; rules: scheme.conditional
; tags: scheme-forms r7rs
(case (list 1) (((1)) 'same) (else => length))
; expect: => 1
