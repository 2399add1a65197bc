; Making a procedure does not evaluate its body.
; rules: proc.close
; tags: scheme-closures
(let ((never (lambda () (car '())))) 'made)
; expect: => made
