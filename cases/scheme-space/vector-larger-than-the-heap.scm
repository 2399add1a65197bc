; One allocation that cannot fit ends the run at once, and no handler sees it.
; heap: 2000
; rules: space.limit
; tags: scheme-space limit
(guard (e (#t 'caught)) (make-vector 1000000000000 0))
; expect: => limit heap
