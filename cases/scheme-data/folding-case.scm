; Folding may lengthen a string. Guile leaves the capital sharp s alone.
; rules: data.checked
; tags: scheme-data unicode unlike-guile
(map char->integer (string->list (string-foldcase "İẞı")))
; expect: => (105 775 115 115 305)
