; Neither a top-level variable nor a local one that is never assigned has a cell.
; rules: count.scheme-cell
; tags: scheme-counts
(define total 0)
(let ((fixed 1) (varying 2)) (set! varying 3) (set! total (+ fixed varying)))
total
; expect: => 4
; allocated: cells=1
