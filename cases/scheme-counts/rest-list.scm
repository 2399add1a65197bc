; Only the operands that go into a rest list cost a pair.
; rules: count.scheme-data
; tags: scheme-counts
(define (others first . rest) rest)
(others 1)
(others 1 2 3)
; expect: => ()
; expect: => (2 3)
; allocated: pairs=2 closures=1
