; A file that cannot be read is an error at its form, and is never passed over.
; rules: file.load
; tags: scheme-tools konform-only error
'before
(require "no-such-file.rkt")
; expect: => before
; expect: => error syntax
