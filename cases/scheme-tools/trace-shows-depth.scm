; Each pending call is shown one step further in, and past nine steps by its number.
; rules: trace.call
; tags: scheme-tools racket
(require racket/trace)
(define (size items) (if (null? items) 0 (+ 1 (size (cdr items)))))
(trace size)
(size '(a b c d e f g h i j k))
(untrace size)
(size '(a))
; expect: >(size '(a b c d e f g h i j k))
; expect: > (size '(b c d e f g h i j k))
; expect: > >(size '(c d e f g h i j k))
; expect: > > (size '(d e f g h i j k))
; expect: > > >(size '(e f g h i j k))
; expect: > > > (size '(f g h i j k))
; expect: > > > >(size '(g h i j k))
; expect: > > > > (size '(h i j k))
; expect: > > > > >(size '(i j k))
; expect: > > > > > (size '(j k))
; expect: > > > >[10] (size '(k))
; expect: > > > >[11] (size '())
; expect: < < < <[11] 0
; expect: < < < <[10] 1
; expect: < < < < < 2
; expect: < < < < <3
; expect: < < < < 4
; expect: < < < <5
; expect: < < < 6
; expect: < < <7
; expect: < < 8
; expect: < <9
; expect: < 10
; expect: <11
; expect: => 11
; expect: => 1
