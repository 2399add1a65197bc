; Arithmetic on anything but numbers is an error.
; rules: data.checked
; tags: scheme-basics error
(+ 1 'one)
; expect: => error type
