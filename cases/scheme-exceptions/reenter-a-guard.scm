; A `guard` that has finished catches again when a jump goes back into its body.
; rules: exception.reenter exception.guard
; tags: scheme-exceptions raises
(define k #f)
(guard (e (#t (list 'caught e)))
  (raise (call/cc (lambda (here) (set! k here) 1))))
(k 2)
; expect: => (caught 1)
; expect: => (caught 2)
