; To hand over, each side passes its own continuation to the other's.
; rules: callcc.reenter
; tags: scheme-classics
(define (speaker words)
  (lambda (other)
    (for-each (lambda (word) (display word) (set! other (call/cc other))) words)
    'finished))
((speaker '(a b c)) (speaker '(1 2 3)))
; expect: a1b2c3
; expect: => finished
