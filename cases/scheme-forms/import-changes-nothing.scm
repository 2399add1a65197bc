; A program may say which libraries it needs, but it has them all anyway.
; rules: scheme.top-level
; tags: scheme-forms r7rs
(import (scheme base) (scheme write))
(square 7)
; expect: => 49
