; The macro's `held` and the program's `held` are two variables.
; rules: macro.hygiene
; tags: scheme-macros
(define-syntax exchange! (syntax-rules () ((_ a b) (let ((held a)) (set! a b) (set! b held)))))
(let ((held 1) (other 2)) (exchange! held other) (list held other))
; expect: => (2 1)
