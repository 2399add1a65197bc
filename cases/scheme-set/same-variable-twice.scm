; One variable passed twice gives two separate parameters.
; rules: pass.by-value
; tags: scheme-set
(let ((n 1)) ((lambda (a b) (set! a 9) b) n n))
; expect: => 1
