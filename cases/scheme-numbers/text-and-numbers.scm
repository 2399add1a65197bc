; `string->number` reads what `number->string` writes.
; rules: number.float number.fraction
; tags: scheme-numbers
(map string->number '("1e2" ".5" "-6/4" "#e1.5" "1/2/3"))
(list (number->string 2.5) (number->string 5/3 2))
; expect: => (100.0 0.5 -3/2 3/2 #f)
; expect: => ("2.5" "101/11")
