; A primitive's error finds the same handlers as a `raise`, and the prompts outside them still work.
; rules: prompt.handler
; tags: scheme-delimited racket
(require racket/control)
(reset (list 'a (with-handlers ((exn:fail? (lambda (e) (shift k (list (k 1) (k 2)))))) (reset (car 0)))))
; expect: => ((a 1) (a 2))
