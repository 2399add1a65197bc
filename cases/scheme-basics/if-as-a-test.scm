; The value of one `if` can be the test of another.
; rules: if.push
; tags: scheme-basics
(if (if #f #t #f) 'yes 'no)
; expect: => no
