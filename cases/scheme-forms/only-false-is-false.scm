; Zero, the empty list and the empty string all count as true.
; rules: scheme.truth
; tags: scheme-forms
(map (lambda (v) (if v 'yes 'no)) (list 0 '() "" 'nil #f))
; expect: => (yes yes yes yes no)
