; A capture from an `after` thunk abandons the one that ran the thunk, unless it is resumed.
; rules: prompt.wind
; tags: scheme-delimited racket
(require racket/control)
(reset (dynamic-wind void (lambda () (shift k 'first)) (lambda () (shift k 'second))))
(reset (dynamic-wind void (lambda () (shift k 'first)) (lambda () (shift k (list (k #f))))))
; expect: => second
; expect: => (first)
