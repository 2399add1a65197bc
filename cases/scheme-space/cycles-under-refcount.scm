; A pair that points to itself always has a count of one, so these pairs fill the heap.
; heap: 2000
; gc: refcount
; rules: gc.leak
; tags: scheme-space deep limit
(do ((n 0 (+ n 1))) ((= n 3000) 'done)
  (let ((ring (list n))) (set-cdr! ring ring)))
; expect: => limit heap
