; A quoted name is a symbol, whether or not there is such a variable.
; rules: scheme.quote
; tags: scheme-lists
(let ((apple 1)) (list 'apple (quote pear)))
; expect: => (apple pear)
