; The operand of a continuation becomes the value of its `call/cc`.
; rules: callcc.escape
; tags: scheme-jumps
(* 2 (call/cc (lambda (k) (k 21))))
; expect: => 42
