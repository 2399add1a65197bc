; Each return into a continuation does its pending work again.
; rules: callcc.reenter
; tags: scheme-jumps
(let ((again #f) (seen '()))
  (let ((n (* 2 (call/cc (lambda (k) (set! again k) 1)))))
    (set! seen (cons n seen))
    (if (< n 8) (again n) seen)))
; expect: => (8 4 2)
