; A `let` may bind nothing.
; rules: let.bind
; tags: scheme-scope
(let () 5)
; expect: => 5
