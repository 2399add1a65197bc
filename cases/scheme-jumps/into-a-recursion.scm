; A return into the bottom of a recursion does all the waiting calls again.
; rules: callcc.reenter
; tags: scheme-jumps
(let ((bottom #f) (first #t))
  (letrec ((build (lambda (n)
                    (if (= n 0)
                        (call/cc (lambda (k) (set! bottom k) '()))
                        (cons n (build (- n 1)))))))
    (let ((items (build 2)))
      (if first (begin (set! first #f) (bottom '(end))) items))))
; expect: => (2 1 end)
