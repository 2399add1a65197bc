; Each closure in a chain keeps the one before it.
; rules: proc.close
; tags: scheme-closures
(let ((extend (lambda (table key value) (lambda (k) (if (eq? k key) value (table k))))))
  (let ((table (extend (extend (lambda (k) 'none) 'a 1) 'b 2)))
    (list (table 'a) (table 'b) (table 'c))))
; expect: => (1 2 none)
