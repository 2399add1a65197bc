#lang racket/base
;; Records a run of a submission that `instrument.rkt` has rewritten, for konform to judge its style.
;;
;; Each call and each procedure's body runs under a continuation mark. A mark in tail position
;; replaces the one before it, so Racket itself tells whether anything waits between the two.

(require (only-in '#%unsafe unsafe-root-continuation-prompt-tag))
(provide start! report! new-source! new-place! new-site! new-procedure! place-id
         reach! make! call enter throw capture)

;; Something that is counted: a procedure, a call or a branch. `made` counts a procedure's closures,
;; and `unused` is the most that there ever were beyond the number of its calls.
(struct place (id [count #:mutable] [made #:mutable] [unused #:mutable] [role #:mutable]) #:authentic)

;; One call of a procedure. `depth` counts the watched ones among it and its callers. `number` is
;; its position in the report, if it is there. `bounced?`: only tail calls lead to it from a driver.
(struct activation (caller site procedure waits depth bounced? [number #:mutable]) #:authentic)

;; Where control is: in an activation, perhaps at a call, and whether anything there waits for it.
(struct position (activation site waits?) #:authentic)

;; ---- What the submission's text holds. It is reported once.

(define places '())
(define descriptions '())

(define (new-place! kind . fields)
  (define new (place (if (null? places) 1 (add1 (place-id (car places)))) 0 0 0 #f))
  (set! places (cons new places))
  (describe! kind (list* 'id (place-id new) fields))
  new)

(define (new-site! . fields) (apply new-place! 'site fields))
(define (new-procedure! . fields) (apply new-place! 'procedure fields))
(define (new-source! file text) (describe! 'source (list 'file file 'text text)))

(define (describe! kind fields)
  (set! descriptions (cons (hasheq kind (apply hasheq fields)) descriptions)))

;; ---- One run

(define key (make-continuation-mark-key 'position))
(define through-prompts (unsafe-root-continuation-prompt-tag))
(define outside (position (activation #f #f #f 0 0 #f 0) #f #f))

(define watching? #f)
(define fuel 0)       ; calls that may still be made
(define room 0)       ; activations that may still be reported
(define reported '())
(define reported-count 0)
(define clock 0)      ; calls of watched procedures so far
(define thrown #f)    ; the site and the activation of an exception that is on its way
(define jumps '())

;; start! : (Listof Natural) (Listof Natural) Natural Natural -> Void
;; The report will have the calls of the `watched` procedures with their callers, and what the sites
;; of `drivers` call.
(define (start! watched drivers most-calls most-reported)
  (for ([it (in-list places)])
    (set-place-count! it 0)
    (set-place-made! it 0)
    (set-place-unused! it 0)
    (set-place-role! it (cond [(memv (place-id it) watched) 'watched]
                              [(memv (place-id it) drivers) 'driver]
                              [else #f])))
  (set!-values (fuel room reported reported-count clock thrown jumps watching?)
               (values most-calls most-reported '() 0 0 #f '() #t)))

(define (spent?) (or (negative? fuel) (> reported-count room)))

(define (reach! it) (set-place-count! it (add1 (place-count it))))

(define (make! it)
  (set-place-made! it (add1 (place-made it)))
  (set-place-unused! it (max (place-unused it) (- (place-made it) (place-count it)))))

;; current : (U position #f) -> position
(define (current immediate)
  (define here (or immediate (continuation-mark-set-first #f key outside through-prompts)))
  (when thrown (land! (position-activation here)))
  here)

;; call : place (-> Any) -> Any
(define (call site work)
  (reach! site)
  (call-with-immediate-continuation-mark
   key
   (λ (immediate)
     (define here (current immediate))
     (define waits? (or (not immediate) (position-waits? here)))
     (with-continuation-mark key (position (position-activation here) site waits?) (work)))))

;; enter : place (-> Any) -> Any
(define (enter procedure body)
  (reach! procedure)
  (if watching?
      (call-with-immediate-continuation-mark
       key
       (λ (immediate)
         (with-continuation-mark key (position (activate procedure immediate) #f #f) (body))))
      (body)))

(define (activate procedure immediate)
  (define here (current immediate))
  (define caller (position-activation here))
  (define site (position-site here))
  (define watched? (eq? (place-role procedure) 'watched))
  ;; 1: the caller has work left. 2: so has a procedure of Racket's own, such as `map`.
  (define waits (cond [(not immediate) 2] [(position-waits? here) 1] [else 0]))
  (define bounced?
    (or (and site (eq? (place-role site) 'driver)) (and (activation-bounced? caller) (eq? waits 0))))
  (define depth (+ (activation-depth caller) (if watched? 1 0)))
  (define new (activation caller site procedure waits depth bounced? #f))
  (when watched? (set! clock (add1 clock)))
  (when (or watched? bounced?) (keep! new))
  (set! fuel (sub1 fuel))
  ;; No handler of the submission's can catch this, and it ends only the run.
  (when (spent?) (exit 1))
  new)

;; keep! : activation -> Natural
;; Puts an activation into the report, after its callers.
(define (keep! it)
  (unless (activation-number it)
    (define caller (keep! (activation-caller it)))
    (define site (activation-site it))
    (set! reported
          (cons (list caller (and site (place-id site)) (place-id (activation-procedure it))
                      (activation-waits it))
                reported))
    (set! reported-count (add1 reported-count))
    (set-activation-number! it reported-count))
  (activation-number it))

;; ---- Racket's own control

;; throw : place Procedure -> Procedure
;; Stands for `raise` or one of its kin.
(define ((throw site raiser) . operands)
  (set! thrown (cons site (position-activation (current #f))))
  (apply raiser operands))

;; An exception is a jump if it has left a watched procedure.
(define (land! target)
  (when (< (activation-depth target) (activation-depth (cdr thrown))) (jump! (car thrown) "exception"))
  (set! thrown #f))

;; capture : place Procedure Boolean -> Procedure
;; Stands for `call/cc` or one of its kin. A continuation is a jump if it was captured during the
;; evaluation, and is called after more of it.
(define ((capture site capturer tail?) receiver . options)
  (define captured-at clock)
  (define returning? #f)
  (define (receive here k)
    (begin0 (if tail? (with-continuation-mark key here (receiver k)) (receiver k))
            (set! returning? #t)))
  (call-with-immediate-continuation-mark
   key
   (λ (immediate)
     (define here (current immediate))
     (define inside (if immediate here (struct-copy position here [waits? #t])))
     (begin0 (apply capturer (λ (k) (receive inside k)) options)
             (when (and (not returning?) (< 0 captured-at clock)) (jump! site "continuation"))
             (set! returning? #f)))))

(define (jump! site by)
  (set! jumps (cons (hasheq 'site (place-id site) 'by by 'at clock) jumps)))

;; ---- The report. Loading Racket's JSON library would take longer than all the runs.

(define (report!)
  (define counts
    (for/list ([it (in-list places)] #:when watching? #:unless (= 0 (place-count it) (place-made it)))
      (list (place-id it) (place-count it) (place-made it) (place-unused it))))
  (define text (open-output-bytes))
  (write-json (hasheq 'code (reverse descriptions) 'counts counts 'calls (reverse reported) 'jumps jumps
                      'stopped (spent?))
              text)
  (set!-values (descriptions watching?) (values '() #f))
  (void (write-bytes (bytes-append #"\n#konform saw " (get-output-bytes text) #"\n"))))

(define (write-json value port)
  (define (write-each open items close write-item)
    (write-string open port)
    (for ([item (in-list items)] [place (in-naturals)])
      (unless (zero? place) (write-string "," port))
      (write-item item))
    (write-string close port))
  (define (escape character)
    (string-append "\\u" (substring (number->string (+ #x10000 (char->integer (string-ref character 0))) 16) 1)))
  (let put ([value value])
    (cond
      [(number? value) (write-string (number->string value) port)]
      [(list? value) (write-each "[" value "]" put)]
      [(not value) (write-string "null" port)]
      [(eq? value #t) (write-string "true" port)]
      [(symbol? value) (put (symbol->string value))]
      [(string? value)
       (write-string (string-append "\"" (regexp-replace* #rx"[\0-\37\"\\]" value escape) "\"") port)]
      [else
       (write-each "{" (filter cdr (hash->list value)) "}"
                   (λ (field) (put (car field)) (write-string ":" port) (put (cdr field))))])))
