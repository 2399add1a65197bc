; An escape continuation goes straight to its own place, past any prompt.
; rules: prompt.escape
; tags: scheme-delimited racket
(require racket/control)
(list 'a (let/ec out (list 'b (reset (list 'c (out 1))))))
; expect: => (a 1)
