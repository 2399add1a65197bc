; `~a` displays, `~s` writes and `~n` ends the line. Guile has no `printf`.
; rules: data.print
; tags: scheme-data unlike-guile
(printf "~a and ~s~nnext" "this" "that")
; expect: this and "that"
; expect: next
