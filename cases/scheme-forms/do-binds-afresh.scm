; Each turn has variables of its own, so closures from different turns differ.
; rules: scheme.do
; tags: scheme-forms
(do ((i 0 (+ i 1))
     (thunks '() (cons (lambda () i) thunks)))
    ((= i 3) (map (lambda (thunk) (thunk)) thunks)))
; expect: => (2 1 0)
