; A variable that holds `#f` is bound all the same.
; rules: var.lookup
; tags: scheme-scope
(let ((flag #f)) (list flag))
; expect: => (#f)
