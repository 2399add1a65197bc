; A tail call of another procedure keeps nothing either.
; heap: 2000
; rules: call.tail scheme.tail space.tail
; tags: scheme-tail deep
(letrec ((even (lambda (n) (if (= n 0) 'even (odd (- n 1)))))
         (odd (lambda (n) (if (= n 0) 'odd (even (- n 1))))))
  (even 3001))
; expect: => odd
