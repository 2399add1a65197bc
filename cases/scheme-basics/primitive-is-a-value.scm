; A built-in procedure is a value, which a variable can hold.
; rules: var.lookup call.apply
; tags: scheme-basics
(let ((combine *)) (combine 6 7))
; expect: => 42
