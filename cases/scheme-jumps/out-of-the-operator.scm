; A jump out of the operator's place makes no call.
; rules: callcc.escape
; tags: scheme-jumps
(+ 1 (call/cc (lambda (k) ((k 3) 100))))
; expect: => 4
