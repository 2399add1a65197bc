; A closure can keep a result, so that the work is done once.
; rules: set.captured
; tags: scheme-set
(let ((runs 0))
  (let ((get (let ((known #f))
               (lambda () (if known known (begin (set! runs (+ runs 1)) (set! known 6) known))))))
    (get)
    (let ((second (get))) (list second runs))))
; expect: => (6 1)
