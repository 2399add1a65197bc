; A jump out of the test of an `if` takes neither branch.
; rules: callcc.escape
; tags: scheme-jumps
(call/cc (lambda (k) (if (k 'left) 'yes 'no)))
; expect: => left
