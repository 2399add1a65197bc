; A parameter hides a kept variable of the same name.
; rules: var.lookup proc.close
; tags: scheme-closures
(((lambda (n) (lambda (n) n)) 1) 2)
; expect: => 2
