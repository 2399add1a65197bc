; Without a port, `read` takes the value of `current-input-port`.
; rules: input.read
; tags: scheme-input
(parameterize ((current-input-port (open-input-string "(x y)"))) (read))
; expect: => (x y)
