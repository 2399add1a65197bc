; A variable of the caller's is no variable of the procedure that it calls.
; rules: proc.static-scope var.unbound
; tags: scheme-closures error
(let ((peek (lambda () secret))) (let ((secret 5)) (peek)))
; expect: => error unbound
