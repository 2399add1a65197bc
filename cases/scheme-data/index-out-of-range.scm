; The last index of a vector is one less than its length.
; rules: data.checked
; tags: scheme-data error
(vector-ref (vector 'a 'b) 2)
; expect: => error type
