#lang racket/base
;; Runs one program in a fresh instance of a submission, and prints its transcript.

(require "calling.rkt" "files.rkt" "instances.rkt" "values.rkt")
(provide transcribe run complain)

;; transcribe : submission Path-String Natural [#:watch ((-> Any) -> Any)] -> Void
;; `watch` is to call the program's whole run. It is itself called in the interpreter's thread.
(define (transcribe submission file slice #:watch [watch (λ (work) (work))])
  (define out (current-output-port))
  (define text (file->text file))
  (define is-scheme (regexp-match? #rx"[.]scm$" file))
  (define-values (printed end-line) (transcript-port out (if is-scheme values tidy)))
  (define (result shown)
    (end-line)
    (fprintf out "=> ~a\n" shown))
  (define (scheme-results form answers)
    (for ([answer (in-list answers)] #:unless (unspecified? submission form answer))
      (result ((adapter-part "scheme.rkt" 'show-datum) answer))))
  (define (eopl-result _ answers)
    (define answer (as-one answers))
    (result (if (deadlock? submission text answer)
                "error deadlock"
                (show-result (value-in submission answer)))))
  (define (error-result problem)
    (complain problem)
    (define headline (car (regexp-match #rx"^[^\n]*" (message-of problem))))
    (result (if is-scheme (format "error: ~a" headline) "error")))
  (with-handlers ([(λ (_) #t) error-result])
    (run submission text slice printed (if is-scheme scheme-results eopl-result) watch))
  (end-line))

;; run : submission String Natural Output-Port (Any (Listof Any) -> Any) [Procedure] -> Any
;; Gives `receive` each form with its values, or #f with the program's. Gives what it gave last.
(define (run submission text slice printed receive [watch (λ (work) (work))])
  (isolated
   (λ ()
     (define entry (instantiate submission))
     ;; A continuation of Racket's reaches to the end of its form, as one of Scheme's does.
     (define (evaluate form)
       (define (call) ((caller-run entry) text form slice))
       (receive form (call-with-values (λ () (call-with-continuation-prompt call)) list)))
     (define (evaluate-all)
       (if (caller-each-form? entry)
           (let ([in (open-input-string (regexp-replace #px"^\\s*#lang [^\n]*" text ""))])
             (for/last ([form (in-port read in)] #:unless (eq? (head-of form) 'import))
               (evaluate form)))
           (evaluate #f)))
     (parameterize ([current-output-port nowhere]) ((caller-reset entry)))
     (parameterize ([current-output-port printed]) (watch evaluate-all)))
   (unless-scanner-loops text)))

;; unless-scanner-loops : String -> (Thread -> Void)
;; SLLGEN's scanner loops where a blank is followed by only the start of a token, as `-(` is of `-5`.
;; That is a refusal, and must not cost each such program its whole time.
(define ((unless-scanner-loops text) worker)
  (define most-milliseconds (+ 200 (quotient (string-length text) 4)))
  (define (in-sllgen? frame)
    (and (cdr frame) (regexp-match? #rx"eopl.private.sllgen" (format "~a" (srcloc-source (cdr frame))))))
  (let wait ([since #f])
    (unless (sync/timeout 0.05 worker)
      (define frames (continuation-mark-set->context (continuation-marks worker)))
      (define now (current-process-milliseconds worker))
      (cond
        [(not (for/or ([frame (in-list frames)] [_ (in-range 8)]) (in-sllgen? frame))) (wait #f)]
        [(< (- now (or since now)) most-milliseconds) (wait (or since now))]
        [else (raise-user-error 'scanning "the scanner loops on a sign that starts none of its tokens")]))))

(define (as-one answers) (if (= (length answers) 1) (car answers) answers))

;; trial : submission String -> Any
;; What the submission returns for a program of the adapter's own, or raises. Each is run only once.
(define (trial submission text)
  (define (try)
    (with-handlers ([(λ (_) #t) values])
      (parameterize ([current-error-port nowhere])
        (run submission text 50 nowhere (λ (_ answers) (as-one answers))))))
  (hash-ref! trials text try))

(define trials (make-hash))

;; value-in : submission Any -> Any
;; The value alone, of an answer that may hold more.
(define (value-in submission answer)
  (define parts (variant answer))
  (define is-plain
    (if parts (<= (length parts) 2) (not (or (pair? answer) (vector? answer) (string? answer)))))
  (define finder (and (not is-plain) (finder-of (trial submission "4217") "4217")))
  (if finder (finder answer) answer))

;; deadlock? : submission String Any -> Any
;; Whether an answer is what the scheduler starts with as the final one, which is its author's choice.
(define (deadlock? submission text answer)
  (and (regexp-match? #px"\\bwait\\b" text)
       (or (symbol? answer) (string? answer)
           (and (or (null? answer) (not answer)) (variant (trial submission "4217"))))
       (equal? answer (trial submission "let m = mutex() in let a = wait(m) in let b = wait(m) in 7"))))

;; Scheme shows no result for a definition or an assignment, whatever an interpreter returns for them.
(define (unspecified? submission form answer)
  (or (void? answer)
      (case (head-of form)
        [(define) (not (void? (trial submission "(define a 1)")))]
        [(set!) (not (void? (trial submission "(let ((a 1)) (set! a 2))")))]
        [else #f])))

;; complain : Any -> Void
(define (complain problem) (eprintf "~a\n" (message-of problem)))

(define (message-of problem)
  (define message (if (exn? problem) (exn-message problem) (format "raised ~e" problem)))
  ;; The private folder's name means nothing to a student, and differs from run to run.
  (regexp-replace* private-folder message ""))

(define private-folder (regexp-quote (path->string (current-directory))))

;; transcript-port : Output-Port (String -> (U String #f)) -> (values Output-Port (-> Void))
;; Passes each line on to `out` as soon as it is whole, so that a timeout loses none. The procedure
;; ends a line that has been begun.
(define (transcript-port out tidy)
  (define line (open-output-bytes))
  (define (take-line) (bytes->string/utf-8 (get-output-bytes line #t) #\uFFFD))
  (define (end-line)
    (define kept (tidy (take-line)))
    (when kept (write-string (string-append kept "\n") out))
    (flush-output out))
  (define (accept bytes start end . _flags)
    (for ([byte (in-bytes bytes start end)])
      (if (= byte (char->integer #\newline)) (end-line) (write-byte byte line)))
    ;; An endless line must meet konform's limit on output, and not fill the memory.
    (when (> (file-position line) 65536) (write-string (take-line) out))
    (- end start))
  (values (make-output-port 'transcript always-evt accept void)
          (λ () (when (positive? (file-position line)) (end-line)))))

;; tidy : String -> (U String #f)
;; A printed line as the transcript has it, or #f if it is noise.
(define (tidy line)
  (define kept (regexp-replace* #px"\"?(?i:end of (?:the )?computation)[.!]*\"?\\s*" line ""))
  (and (not (regexp-match? #px"^\\s*$" kept)) (or (with-value-shown kept) kept)))

;; with-value-shown : String -> (U String #f)
;; A line that ends in a value such as `#(struct:num-val 5)`, with `5` in its place.
(define (with-value-shown line)
  (define parts (regexp-match #px"^([^(]*?)(#?\\((?:struct:\\S+|\\S+-val)[ )].*)" line))
  (and parts
       (with-handlers ([exn:fail:read? (λ (_) #f)])
         (define in (open-input-string (regexp-replace* #rx"#<[^>]*>" (caddr parts) "opaque")))
         (define value (read in))
         (and (eof-object? (read in)) (string-append (cadr parts) (show value))))))
