; Called inside a `reset`, a continuation from outside it runs in there, and then returns to it.
; rules: prompt.callcc
; tags: scheme-delimited racket
(require racket/control)
(list 'a (call/cc (lambda (k) (list 'b (reset (list 'c (k 1)))))))
; expect: => (a (b (a 1)))
