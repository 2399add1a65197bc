; A continuation holds locations and not their contents, so this loop makes progress.
; rules: callcc.reenter scheme.set
; tags: scheme-callcc
(let ((n 0))
  (let ((again (call/cc (lambda (k) k))))
    (set! n (+ n 1))
    (if (< n 3) (again again) n)))
; expect: => 3
