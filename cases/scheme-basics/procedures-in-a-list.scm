; A procedure can be kept in a list, and called when it is taken out.
; rules: call.push list.parts
; tags: scheme-basics
(let ((all (list + (lambda (a b) (* a b))))) (list ((car all) 3 4) ((car (cdr all)) 3 4)))
; expect: => (7 12)
