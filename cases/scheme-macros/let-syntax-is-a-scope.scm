; A definition in a `let-syntax` stays inside it. Chez, following R6RS, splices it into the body
; around.
; rules: macro.scope
; tags: scheme-macros unlike-chez
(let ((n 'outer))
  (let-syntax () (define n 'inner) n)
  n)
; expect: => outer
