;;; The report's procedures on numbers that are not primitives. Every number is an exact integer.

(define-synonym number? integer?)
(define-synonym complex? integer?)
(define-synonym real? integer?)
(define-synonym rational? integer?)
(define-synonym exact-integer? integer?)
(define-synonym truncate-quotient quotient)
(define-synonym truncate-remainder remainder)
(define-synonym floor-remainder modulo)
(define-synonym inexact->exact exact)

(define (%number who value)
  (%expect who integer? "an integer" value)
  value)

(define (exact n) (%number 'exact n))
(define (floor n) (%number 'floor n))
(define (ceiling n) (%number 'ceiling n))
(define (round n) (%number 'round n))
(define (truncate n) (%number 'truncate n))
(define (numerator n) (%number 'numerator n))
(define (denominator n) (%number 'denominator n) 1)
(define (exact? n) (%number 'exact? n) #t)
(define (inexact? n) (%number 'inexact? n) #f)
(define (finite? n) (%number 'finite? n) #t)
(define (infinite? n) (%number 'infinite? n) #f)
(define (nan? n) (%number 'nan? n) #f)

(define (square n) (* (%number 'square n) n))

(define (floor/ n divisor) (values (floor-quotient n divisor) (modulo n divisor)))
(define (truncate/ n divisor) (values (quotient n divisor) (remainder n divisor)))
