;;; Continuations, parameters and exceptions in a program that has prompts.
;;;
;;; There a context holds only the winds, handlers and bindings of its own segment, and a segment
;;; may come back under other segments than it left. So whatever looks outward goes along `%links`,
;;; and whatever escapes finds its way by a prompt of its own.

;; A `parameterize` copies all the bindings that hold, so only a segment with none looks outward.
(define (%inherited-ref context index)
  (let ((own (vector-ref context index)))
    (if (and (null? own) %links) (%link-bindings %links) own)))

;; `call/cc` captures up to the nearest `reset`, and its continuation replaces as much. The winds
;; that the two have in common, from the outside in, are neither left nor entered.
(define (%with-context resume)
  (define (winds frames)
    (if (null? frames) '() (%winds (%frame-context (car frames)) (winds (cdr frames)))))
  (let ((frames (%frames-inside 'call/cc %default-tag resume)))
    (define (%continuation . results)
      (let count ((from (winds (%frames-inside 'call/cc %default-tag #f)))
                  (to (winds frames))
                  (shared 0))
        (cond ((and (pair? from) (pair? to) (eq? (car from) (car to)))
               (count (cdr from) (cdr to) (+ shared 1)))
              (else (%unwind! 'call/cc %default-tag (length from))
                    (%reinstate frames shared results)))))
    %continuation))

(define (call/ec receiver)
  (let ((tag (list 'escape)))
    (define (%continuation . results)
      (unless (continuation-prompt-available? tag)
        (error "this escape continuation is called outside its `call/ec`"))
      (%abort 'call/ec tag results))
    (%delimit tag values (lambda () (receiver %continuation)))))

;; Handlers end in the empty list if those of the next link out follow, or else in a vector of other
;; handlers and the link that follows those.
(define (%enter-handler object)
  (let search ((handlers (%handlers)) (link %links))
    (cond ((pair? handlers)
           (set! %context
                 (%with-handlers
                   (if (eq? link %links) (cdr handlers) (vector (cdr handlers) link))))
           (%keeping-site ((car handlers) object)))
          ((vector? handlers) (search (vector-ref handlers 0) (vector-ref handlers 1)))
          (link (search (vector-ref (%frame-context (%link-frame link)) 1) (%link-next link)))
          (else (%give-up object)))))

;; One `guard` may be pending twice, once its continuation is called inside itself. So while an
;; object that it has declined is raised again, its prompt answers to no tag.
(define (%guard body clauses)
  (define tag (list 'guard))
  (define (raise-again object frames)
    (let ((link %links))
      (%reinstate frames 0 (list (lambda ()
                                   (set! %context (%with-handlers (vector '() link)))
                                   (let ((result (raise-continuable object)))
                                     (vector-set! (%link-frame link) 0 tag)
                                     result))))))
  (define (handler object)
    ((%keeping-site
       (%call/bare
         (lambda (resume)
           (let ((frames (%frames-inside 'guard tag resume)))
             (define (decline) (%delimit %seam %call (lambda () (raise-again object frames))))
             (%abort 'guard tag (list (lambda () (clauses object decline))))))))))
  (%removable-prompt tag (lambda () (with-exception-handler handler body))))

(define %catch-mark '(catch))

(define (%catch tag body) (%delimit (cons %catch-mark tag) values body))

(define (throw tag value)
  (let ((found (%find-prompt
                 (lambda (it) (and (pair? it) (eq? (car it) %catch-mark) (eqv? (cdr it) tag))))))
    (if found
        (%abort 'throw (car found) (list value))
        (error 'throw "no `catch` has the tag" tag))))

(define (%unwind-all!)
  (when (%find-prompt (lambda (tag) (eq? tag %default-tag)))
    (%unwind! 'exit %default-tag #f)
    (%pop!)
    (%unwind-all!)))

(define (%end-form result)
  (%unwind-all!)
  (%segment-end result))

(define (exit . status)
  (%unwind-all!)
  (%exit))
