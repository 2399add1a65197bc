; Closures that are made in one scope share its variables.
; rules: set.captured
; tags: scheme-set
(let ((both (let ((n 0)) (list (lambda (v) (set! n v)) (lambda () n)))))
  ((car both) 8)
  ((car (cdr both))))
; expect: => 8
