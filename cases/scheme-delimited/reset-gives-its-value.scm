; With no capture inside it, a `reset` is just a body.
; rules: prompt.return
; tags: scheme-delimited racket
(require racket/control)
(+ 1 (reset (define two 2) (* two 10)))
; expect: => 21
