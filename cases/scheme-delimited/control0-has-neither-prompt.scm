; `control0` removes the prompt, and its continuation brings none.
; rules: shift0.remove control.compose
; tags: scheme-delimited racket
(require racket/control)
(prompt0 (list 'outer (prompt0 (control0 k (list 'caller (k #f))) (control0 j 'second))))
; expect: => second
