; A pair that points only to itself is never marked.
; heap: 2000
; gc: mark-sweep
; rules: gc.trace
; tags: scheme-space deep mutable-pairs
(do ((n 0 (+ n 1))) ((= n 3000) 'done)
  (let ((ring (list n))) (set-cdr! ring ring)))
; expect: => done
