; Between bars, a symbol may hold spaces. The bars are no part of its name.
; rules: read.datum
; tags: scheme-reader
(symbol->string '|two words|)
; expect: => "two words"
