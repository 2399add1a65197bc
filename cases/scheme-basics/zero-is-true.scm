; Only `#f` is false, so 0 is true.
; rules: scheme.truth
; tags: scheme-basics
(if 0 'yes 'no)
; expect: => yes
