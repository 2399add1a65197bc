; Each return into a `letrec` assigns the same variable, so the earlier closure sees the change.
; R6RS forbids a second return, and Chez binds afresh.
; rules: callcc.reenter scheme.letrec
; tags: scheme-callcc unlike-chez
(define k #f)
(define getters '())
(letrec ((n (call/cc (lambda (here) (set! k here) 1))))
  (set! getters (cons (lambda () n) getters)))
(k 2)
(map (lambda (get) (get)) getters)
; expect: => (2 2)
