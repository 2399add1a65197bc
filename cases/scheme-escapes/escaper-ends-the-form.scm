; The result of an escape procedure is that of the whole form. The next form still runs.
; rules: escape.escaper
; tags: scheme-escapes konform-only
(list 'dropped ((escaper max) 3 8))
'next
; expect: => 8
; expect: => next
