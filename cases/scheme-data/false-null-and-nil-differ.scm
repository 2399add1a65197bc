; The empty list, `#f` and the symbol `nil` are three things.
; rules: data.equivalence
; tags: scheme-data
(list (eq? '() #f) (eq? '() 'nil) (null? #f) (eq? '() (list)))
; expect: => (#f #f #f #t)
