; `let` gives a name to a value.
; rules: let.bind
; tags: scheme-scope
(let ((width 6)) (* width width))
; expect: => 36
