; A quoted number or boolean is itself.
; rules: scheme.quote
; tags: scheme-lists
(list (+ '1 '2) (if '#f 'yes 'no))
; expect: => (3 no)
