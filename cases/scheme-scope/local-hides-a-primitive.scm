; A variable may have the name of a built-in procedure, and hides it.
; rules: var.lookup
; tags: scheme-scope
(let ((+ *)) (+ 3 4))
; expect: => 12
