; A variable that holds `#f` hides an outer one as any other does.
; rules: var.lookup
; tags: scheme-scope
(let ((flag 'outer)) ((lambda (flag) flag) #f))
; expect: => #f
