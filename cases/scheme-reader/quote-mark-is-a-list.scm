; The quote mark is short for a list of two items, as a second quote reveals.
; rules: read.datum
; tags: scheme-reader
(car ''a)
(map car '(`a ,b ,@c))
; expect: => quote
; expect: => (quasiquote unquote unquote-splicing)
