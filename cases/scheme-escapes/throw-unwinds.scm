; A throw is a jump, so it runs the `after` thunks on its way.
; rules: escape.catch wind.jump
; tags: scheme-escapes konform-only
(catch 'stop (dynamic-wind list (lambda () (throw 'stop 1)) (lambda () (display "after"))))
; expect: after
; expect: => 1
