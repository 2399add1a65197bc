; `read-error?` is written in Scheme, so it is one closure however often it is called.
; rules: count.library
; tags: scheme-counts r7rs
(read-error? (read-error? 1))
; expect: => #f
; allocated: closures=1 pairs=0
