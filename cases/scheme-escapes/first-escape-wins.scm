; Operands are evaluated before the call, so the inner `+^` escapes and the outer is never called.
; rules: escape.escaper
; tags: scheme-escapes konform-only
(* 2 (+^ 100 (+^ 3 4)))
; expect: => 7
