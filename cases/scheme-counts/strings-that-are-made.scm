; Each string that a primitive returns counts, and the literals that it was made from do not.
; rules: count.scheme-data
; tags: scheme-counts
(substring (string-append "con" "trol") 0 4)
; expect: => "cont"
; allocated: strings=2
; live: strings=1
