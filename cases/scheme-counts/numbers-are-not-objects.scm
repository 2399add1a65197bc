; Floats and fractions are not counted, and a bytevector counts as a vector.
; rules: count.text count.scheme-data
; tags: scheme-counts konform-only
; allocated: vectors=1 pairs=0
(bytevector (inexact->exact (* 1.5 2/3)))
; expect: => #u8(1)
