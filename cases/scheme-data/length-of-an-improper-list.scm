; A chain of pairs that does not end in the empty list has no length.
; rules: data.checked
; tags: scheme-data error
(length '(1 2 . 3))
; expect: => error type
