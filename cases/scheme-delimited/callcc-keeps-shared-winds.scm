; A jump inside one `dynamic-wind` runs neither of its thunks, under a `reset` as anywhere.
; rules: prompt.callcc
; tags: scheme-delimited racket
(require racket/control)
(reset (dynamic-wind (lambda () (displayln 'in))
                     (lambda () (+ 1 (call/cc (lambda (k) (* 100 (k 1))))))
                     (lambda () (displayln 'out))))
; expect: in
; expect: out
; expect: => 2
