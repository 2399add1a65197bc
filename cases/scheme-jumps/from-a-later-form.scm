; A continuation can be called from a later top-level form, whose own work is dropped.
; rules: callcc.reenter callcc.top-level
; tags: scheme-jumps
(define again #f)
(+ 100 (call/cc (lambda (k) (set! again k) 1)))
(* 2 (again 5))
(again 6)
; expect: => 101
; expect: => 105
; expect: => 106
