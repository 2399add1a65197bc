; A return into a definition assigns it and those after it, and leaves those before it alone.
; rules: callcc.reenter scheme.body
; tags: scheme-callcc
(define k #f)
(let ()
  (define before 0)
  (define middle (call/cc (lambda (here) (set! k here) 'first)))
  (define after 0)
  (set! before (+ before 1))
  (set! after (+ after 1))
  (list before middle after))
(k 'second)
; expect: => (1 first 1)
; expect: => (2 second 1)
