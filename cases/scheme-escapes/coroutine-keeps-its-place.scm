; A later call does not start a coroutine afresh, but goes on from its last `resume`.
; rules: escape.coroutine
; tags: scheme-escapes konform-only
(define stop (coroutine (escaper list)))
(define worker
  (coroutine (lambda (first) (display "start") (list first (resume stop 'paused)))))
(worker 1)
(worker 2)
; expect: start
; expect: => (paused)
; expect: => (1 2)
