; A number is its own value.
; rules: const.value
; tags: scheme-basics
42
-7
; expect: => 42
; expect: => -7
