; A continuation can be the operand of `call/cc`.
; rules: callcc.escape
; tags: scheme-jumps
(let ((got (call/cc (lambda (k) (call/cc k) 'missed)))) (eq? got 'missed))
; expect: => #f
