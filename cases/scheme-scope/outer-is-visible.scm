; A body sees the variables of all the forms around it.
; rules: var.lookup
; tags: scheme-scope
(let ((a 1)) (let ((b 20)) (let ((c 300)) (+ a b c))))
; expect: => 321
