; A list holds the values that its operands had, and not their variables.
; rules: list.build set.write
; tags: scheme-set
(let ((n 1)) (let ((items (list n))) (set! n 2) items))
; expect: => (1)
