#lang racket
;; One file, whose entry is `eval` and whose structs are opaque. Its programs are Racket's own
;; expressions, so that a case can ask for any value or misbehaviour.

(require (only-in racket/base [eval racket-eval]))

(struct num-val (number))
(struct bool-val (truth))
(struct list-val (items))
(struct ref-val (place))
(struct mutpair-val (pair))
(struct cont-val (continuation))
(struct pair-val (first rest))
(struct emptylist-val ())
(struct shown-val (number) #:transparent)

(define-namespace-anchor here)

(define (eval string)
  (parameterize ([current-namespace (namespace-anchor->namespace here)])
    (racket-eval (read (open-input-string string)))))

(displayln "Homework 3")
(read-line)
(module+ test (eval "(exit 1)"))
