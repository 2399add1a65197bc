; Quoted data and string literals belong to the program's text.
; rules: count.text
; tags: scheme-counts
(define table '((a . "one") #(b c)))
(car table)
; expect: => (a . "one")
; allocated: pairs=0 vectors=0 strings=0
; live: pairs=0 vectors=0 strings=0
