; A throw passes each `catch` of another tag, and stops at the nearest of its own.
; rules: escape.catch
; tags: scheme-escapes konform-only
(catch 'a (list 'far (catch 'a (list 'near (catch 'b (list 'other (throw 'a 1)))))))
; expect: => (far 1)
