; Only `#f` is false, so the empty list is true.
; rules: scheme.truth
; tags: scheme-basics
(if '() 'yes 'no)
; expect: => yes
