; Nothing runs until the first `force`, and the second only remembers.
; rules: promise.force
; tags: scheme-callcc
(define p (delay (begin (display "work") 7)))
'made
(+ (force p) (force p))
; expect: => made
; expect: work
; expect: => 14
