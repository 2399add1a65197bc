;;; The report's procedures on numbers that are not primitives.

(define-synonym complex? number?)
(define-synonym real? number?)
(define-synonym truncate-quotient quotient)
(define-synonym truncate-remainder remainder)
(define-synonym floor-remainder modulo)
(define-synonym inexact->exact exact)
(define-synonym exact->inexact inexact)

(define (%number who value)
  (%expect who number? "a number" value)
  value)

;; An exact integer is its own result, and needs no conversion to a fraction and back.
(define (exact n) (if (exact-integer? n) n (%exact (%number 'exact n))))
(define (floor n) (if (exact-integer? n) n (%floor (%number 'floor n))))
(define (ceiling n) (if (exact-integer? n) n (%ceiling (%number 'ceiling n))))
(define (round n) (if (exact-integer? n) n (%round (%number 'round n))))
(define (truncate n) (if (exact-integer? n) n (%truncate (%number 'truncate n))))
(define (numerator n) (if (exact-integer? n) n (%numerator (%number 'numerator n))))
(define (denominator n) (if (exact-integer? n) 1 (%denominator (%number 'denominator n))))

(define (exact? n) (or (exact-integer? n) (not (flonum? (%number 'exact? n)))))
(define (inexact? n) (flonum? (%number 'inexact? n)))
(define (finite? n) (rational? (%number 'finite? n)))
(define (infinite? n) (and (flonum? (%number 'infinite? n)) (= (abs n) +inf.0)))
(define (nan? n) (eqv? (%number 'nan? n) +nan.0))

(define (square n) (* (%number 'square n) n))

(define (floor/ n divisor) (values (floor-quotient n divisor) (modulo n divisor)))
(define (truncate/ n divisor) (values (quotient n divisor) (remainder n divisor)))

;; The simplest number between two others has their common continued fraction, and one term more.
(define (rationalize n tolerance)
  (define (simplest low high)
    (let ((whole (floor low)))
      (cond ((= whole low) whole)
            ((< whole (floor high)) (+ whole 1))
            (else (+ whole (/ (simplest (/ (- high whole)) (/ (- low whole)))))))))
  (let ((low (- n (abs tolerance))) (high (+ n (abs tolerance))))
    (cond ((or (nan? low) (nan? high)) +nan.0)
          ((<= low 0 high) (if (inexact? low) 0.0 0))
          ((infinite? low) low)
          ((inexact? low) (inexact (rationalize (exact n) (exact tolerance))))
          ((positive? low) (simplest low high))
          (else (- (simplest (- high) (- low)))))))
