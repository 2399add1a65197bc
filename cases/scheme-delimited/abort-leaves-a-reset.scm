; `abort` drops the work inside the nearest `reset`, and captures nothing.
; rules: prompt.abort
; tags: scheme-delimited racket
(require racket/control)
(list 'kept (reset (list 'dropped (abort 7))))
; expect: => (kept 7)
