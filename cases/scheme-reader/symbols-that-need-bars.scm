; `write` puts bars round a symbol that would not read back, and escapes a backslash inside them.
; rules: data.print
; tags: scheme-reader r7rs konform-only
(map string->symbol '("1/2" "+NaN.0" "a\\b" "1+"))
; expect: => (|1/2| |+NaN.0| |a\\b| 1+)
