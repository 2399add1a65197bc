; A throw goes to the `catch` that is running, not to the one around its text.
; rules: escape.catch
; tags: scheme-escapes konform-only
(define quit (catch 'stop (lambda () (throw 'stop 'thrown))))
(list (catch 'stop (quit) 'missed))
; expect: => (thrown)
