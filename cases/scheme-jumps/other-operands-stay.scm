; A return into one operand of a call keeps the others in their places.
; rules: callcc.reenter
; tags: scheme-jumps
(let ((again #f) (first #t))
  (let ((items (list 1 (call/cc (lambda (k) (set! again k) 2)) 3)))
    (if first (begin (set! first #f) (again 20)) items)))
; expect: => (1 20 3)
