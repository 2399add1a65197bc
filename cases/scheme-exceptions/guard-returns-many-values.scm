; When nothing is raised, `guard` gives all that its body does.
; rules: exception.guard values.pass
; tags: scheme-exceptions raises
(call-with-values (lambda () (guard (e (#t 'never)) (values 1 2))) list)
; expect: => (1 2)
