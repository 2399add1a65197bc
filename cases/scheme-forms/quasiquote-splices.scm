; A comma puts in one item, and `,@` all the items of a list. Both work in a vector, and a comma
; after a dot.
; rules: scheme.quote
; tags: scheme-forms
(define items '(1 2))
`(a ,items ,@items ,@'() . ,(car items))
`#(a ,@items)
; expect: => (a (1 2) 1 2 . 1)
; expect: => #(a 1 2)
