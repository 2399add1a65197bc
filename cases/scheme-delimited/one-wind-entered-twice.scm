; A continuation that is called inside itself enters its `dynamic-wind` a second time.
; rules: prompt.wind
; tags: scheme-delimited racket
(require racket/control)
(define k
  (reset (dynamic-wind (lambda () (displayln 'in))
                       (lambda () ((shift k k)))
                       (lambda () (displayln 'out)))))
(k (lambda () (k (lambda () 'deep))))
; expect: in
; expect: out
; expect: in
; expect: in
; expect: out
; expect: out
; expect: => deep
