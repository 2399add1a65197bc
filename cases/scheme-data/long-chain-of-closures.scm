; A collector must follow a long chain of closures without recursion, as it does a long list.
; rules: data.depth
; tags: scheme-data deep
(define (chain n next) (if (= n 0) next (chain (- n 1) (lambda () (next)))))
((chain 20000 (lambda () 'end)))
; expect: => end
