; `#t` and `#f` are their own values.
; rules: const.value
; tags: scheme-basics
(list #t #f)
; expect: => (#t #f)
