; A closure keeps a variable, and not a copy of its value.
; rules: set.captured
; tags: scheme-set
(let ((n 1)) (let ((get (lambda () n))) (set! n 2) (get)))
; expect: => 2
