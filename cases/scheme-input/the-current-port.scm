; Without a port, `read` takes the value of `current-input-port`.
; rules: data.input parameter.bind
; tags: scheme-input
(parameterize ((current-input-port (open-input-string "(x y)"))) (read))
; expect: => (x y)
