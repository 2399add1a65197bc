; `(call/cc call/cc)` gives its own continuation. Calling that puts the operand in its place.
; rules: callcc.reenter
; tags: scheme-callcc
(let ((self (call/cc call/cc)))
  (if (procedure? self) (self 'second-time) (list self)))
; expect: => (second-time)
