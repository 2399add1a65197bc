;;; Promises.
;;;
;;; A promise holds a pair: either #t and its value, or #f and a thunk that gives another promise.
;;; Promises that wait on one another come to share that pair, so a chain of `delay-force` is
;;; forced in constant space.

(define %promise (%record-type 'promise))

(define-syntax %state (syntax-rules () ((_ promise) (%record-ref 'force %promise promise 0))))

(define (promise? object) (%record? object %promise))

(define (%new-promise done? content) (%record %promise (cons done? content)))

(define (make-promise value)
  (if (promise? value) value (%new-promise #t value)))

(define-syntax delay-force
  (syntax-rules ()
    ((_ expression) (%new-promise #f (lambda () expression)))))

(define-syntax delay
  (syntax-rules ()
    ((_ expression) (delay-force (%new-promise #t expression)))))

(define (force promise)
  (cond ((not (promise? promise)) promise)
        ((car (%state promise)) (cdr (%state promise)))
        (else
         (let* ((next (%keeping-site ((cdr (%state promise)))))
                (state (%state promise)))
           ;; The thunk may have forced this very promise, and then the first value stands.
           (unless (car state)
             (set-car! state (car (%state next)))
             (set-cdr! state (cdr (%state next)))
             (%record-set! 'force %promise next 0 state))
           (force promise)))))
