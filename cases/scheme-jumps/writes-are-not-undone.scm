; A jump back does not undo an assignment made since the continuation was captured.
; rules: callcc.reenter store.single
; tags: scheme-jumps
(let ((n 1))
  (let ((k (call/cc (lambda (k) k))))
    (if k (begin (set! n 50) (k #f)) n)))
; expect: => 50
