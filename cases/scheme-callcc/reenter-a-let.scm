; Each return into a `let` binds a new variable, so the earlier closure keeps its own.
; rules: callcc.reenter scheme.let
; tags: scheme-callcc
(define k #f)
(define getters '())
(let ((n (call/cc (lambda (here) (set! k here) 1))))
  (set! n (* n 10))
  (set! getters (cons (lambda () n) getters)))
(k 2)
(map (lambda (get) (get)) getters)
; expect: => (20 10)
