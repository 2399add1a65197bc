; If nothing is thrown, `catch` gives the last value of its body.
; rules: escape.catch
; tags: scheme-escapes konform-only
(+ 1 (catch 'stop 10 20))
; expect: => 21
