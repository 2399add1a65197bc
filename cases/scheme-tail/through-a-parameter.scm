; A tail call keeps nothing even if its procedure is known only when it runs.
; heap: 2000
; rules: call.tail scheme.tail space.tail
; tags: scheme-tail deep
((lambda (f) (f f 3000)) (lambda (self n) (if (= n 0) 'done (self self (- n 1)))))
; expect: => done
