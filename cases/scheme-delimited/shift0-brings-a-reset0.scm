; The continuation comes with a prompt of its own, which a later `shift0` removes.
; rules: shift0.remove
; tags: scheme-delimited racket
(require racket/control)
(reset0 (begin (shift0 k (list 'caller (k #f))) (shift0 j 'one)))
(reset0 (list 'outer (reset0 (shift0 k (list 'caller (k #f))) (shift0 j (shift0 i 'two)))))
; expect: => (caller one)
; expect: => two
