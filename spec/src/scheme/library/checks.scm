;;; The tests that courses write beside their programs. One that passes prints nothing. One that
;;; fails prints a line, and the program goes on.

;; `judge` gives #f, or words that say what is wrong.
(define (%check form judge)
  (let ((complaint (%guard judge (lambda (object decline) (%raised object)))))
    (when complaint (display (%format "FAILED ~s: ~a\n" form complaint)))))

(define (%raised object)
  (if (error-object? object)
      (%format "raised the error ~s" (exn-message object))
      (%format "raised ~s" object)))

(define-syntax %check-two
  (syntax-rules ()
    ((_ form passes? actual expected)
     (%check 'form
             (lambda ()
               (let* ((got actual) (wanted expected))
                 (and (not (passes? got wanted)) (%format "got ~s, expected ~s" got wanted))))))))

(define-syntax %check-one
  (syntax-rules ()
    ((_ form passes? actual)
     (%check 'form
             (lambda () (let ((got actual)) (and (not (passes? got)) (%format "got ~s" got))))))))

(define (%check-raises form wanted? thunk)
  (%check form
          (lambda ()
            (%guard (lambda () (%format "got ~s, expected an error" (thunk)))
                    (lambda (object decline) (and (not (wanted? object)) (%raised object)))))))

;; Whether two values are equal, but for numbers that differ by no more than the tolerance.
(define (%close? tolerance one other)
  (cond ((equal? one other))
        ((and (number? one) (number? other)) (<= (abs (- one other)) tolerance))
        ((and (pair? one) (pair? other))
         (and (%close? tolerance (car one) (car other)) (%close? tolerance (cdr one) (cdr other))))
        (else #f)))

(define (%mentions? object words)
  (and (error-object? object)
       (let* ((message (exn-message object)) (size (string-length words)))
         (let scan ((end (string-length message)))
           (and (>= end size)
                (or (string=? (substring message (- end size) end) words) (scan (- end 1))))))))

;;; rackunit. What follows a check's operands is a message, which is shown with the form.

(define-syntax check-equal?
  (syntax-rules () ((_ a b note ...) (%check-two (check-equal? a b note ...) equal? a b))))

(define-syntax check-eqv?
  (syntax-rules () ((_ a b note ...) (%check-two (check-eqv? a b note ...) eqv? a b))))

(define-syntax check-eq?
  (syntax-rules () ((_ a b note ...) (%check-two (check-eq? a b note ...) eq? a b))))

(define-syntax check-not-equal?
  (syntax-rules ()
    ((_ a b note ...)
     (%check-one (check-not-equal? a b note ...) (lambda (got) (not (equal? got b))) a))))

(define-syntax check-true
  (syntax-rules ()
    ((_ a note ...) (%check-one (check-true a note ...) (lambda (got) (eq? got #t)) a))))

(define-syntax check-false
  (syntax-rules () ((_ a note ...) (%check-one (check-false a note ...) not a))))

(define-syntax check-not-false
  (syntax-rules () ((_ a note ...) (%check-one (check-not-false a note ...) values a))))

(define-syntax check-pred
  (syntax-rules () ((_ passes? a note ...) (%check-one (check-pred passes? a note ...) passes? a))))

(define-syntax check-exn
  (syntax-rules ()
    ((_ wanted? thunk note ...) (%check-raises '(check-exn wanted? thunk note ...) wanted? thunk))))

(define-syntax check-within
  (syntax-rules ()
    ((_ a b tolerance note ...)
     (%check-two (check-within a b tolerance note ...)
                 (lambda (got wanted) (%close? tolerance got wanted))
                 a
                 b))))

(define-synonym check-= check-within)

(define-syntax test-case
  (syntax-rules ()
    ((_ name body ...) (%check '(test-case name) (lambda () (let () body ...) #f)))))

;;; The teaching languages of How to Design Programs

(define-syntax check-expect
  (syntax-rules () ((_ a b) (%check-two (check-expect a b) equal? a b))))

(define-syntax check-error
  (syntax-rules ()
    ((_ a) (%check-raises '(check-error a) error-object? (lambda () a)))
    ((_ a message)
     (%check-raises '(check-error a message)
                    (lambda (object)
                      (and (error-object? object) (equal? (exn-message object) message)))
                    (lambda () a)))))

;;; plai, which takes floats within a hundredth of each other to be the same

(define (%same-for-test? got wanted)
  (if (or (flonum? got) (flonum? wanted)) (%close? 1/100 got wanted) (equal? got wanted)))

(define-syntax test
  (syntax-rules ()
    ((_) (void))
    ((_ a b) (%check-two (test a b) %same-for-test? a b))
    ((_ name a b) (%check-two (test name a b) %same-for-test? a b))))

(define-syntax test/pred
  (syntax-rules () ((_ a passes?) (%check-one (test/pred a passes?) passes? a))))

(define-syntax test/exn
  (syntax-rules ()
    ((_ a words)
     (%check-raises '(test/exn a words)
                    (lambda (object) (%mentions? object words))
                    (lambda () a)))))

(define-synonym print-only-errors void)
