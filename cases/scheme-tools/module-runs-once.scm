; A module runs when it is first required, and not again.
; rules: module.run
; tags: scheme-tools racket
(module noisy racket/base (displayln 'running))
(displayln 'declared)
(require 'noisy)
(require 'noisy)
; expect: declared
; expect: running
