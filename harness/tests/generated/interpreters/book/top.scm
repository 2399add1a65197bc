;; The entry, which is not exported, and self-tests that print, fail and never end.
(module top (lib "eopl.ss" "eopl")
  (require "lang.scm" "interp.scm")

  (define run (lambda (timeslice string) (evaluate timeslice (parse string))))

  (define (run-all) (run 5 "unbound") (run 5 "letrec f(n) = (f n) in (f 0)"))

  (eopl:printf "top.scm is loaded~%")
  (parse "not a program")
  (run-all))
