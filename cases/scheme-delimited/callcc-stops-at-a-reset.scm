; `call/cc` captures only up to the nearest `reset`, and its continuation replaces only as much.
; rules: prompt.callcc
; tags: scheme-delimited racket
(require racket/control)
(define again #f)
(list 'first (reset (+ 1 (call/cc (lambda (k) (set! again k) 1)))))
(list 'second (reset (* 100 (again 5))))
; expect: => (first 2)
; expect: => (second 6)
