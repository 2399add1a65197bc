; A loop that is made of jumps keeps nothing of its earlier rounds.
; heap: 2000
; rules: callcc.reenter space.continuation
; tags: scheme-jumps deep
(let ((n 0))
  (let ((k (call/cc (lambda (k) k))))
    (set! n (+ n 1))
    (if (< n 3000) (k k) n)))
; expect: => 3000
