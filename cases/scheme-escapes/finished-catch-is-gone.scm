; Unlike a continuation, a `catch` is of no use once it has been left.
; rules: escape.catch
; tags: scheme-escapes konform-only error
(catch 'stop 1)
(throw 'stop 2)
; expect: => 1
; expect: => error uncaught
