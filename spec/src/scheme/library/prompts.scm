;;; Delimited control. spec/delimited.md gives the rules.
;;;
;;; Prompts cut the pending work into segments, and the core's continuation is only the innermost.
;;; The others wait in `%links`. Every segment starts from the same empty continuation, with the
;;; outermost context, so it holds nothing of those around it and can be put on top of any other.

;; A frame is a prompt and the segment just outside it: the prompt's tag and handler, and the
;; segment's continuation, which takes a thunk, and context. A prompt with no handler always stays.
(define-syntax %frame-tag (syntax-rules () ((_ frame) (vector-ref frame 0))))
(define-syntax %frame-handler (syntax-rules () ((_ frame) (vector-ref frame 1))))
(define-syntax %frame-resume (syntax-rules () ((_ frame) (vector-ref frame 2))))
(define-syntax %frame-context (syntax-rules () ((_ frame) (vector-ref frame 3))))

;; A link is a frame, the bindings of parameters that hold in it, and the next link out or #f.
(define-syntax %link-frame (syntax-rules () ((_ link) (vector-ref link 0))))
(define-syntax %link-bindings (syntax-rules () ((_ link) (vector-ref link 1))))
(define-syntax %link-next (syntax-rules () ((_ link) (vector-ref link 2))))

(define %links #f)

(define (%push! frame)
  (set! %links (vector frame (%inherited-ref (%frame-context frame) 2) %links))
  (set! %context %outermost))

(define (%pop!)
  (let ((frame (%link-frame %links)))
    (set! %links (%link-next %links))
    (set! %context (%frame-context frame))
    frame))

;; The continuation of an empty segment, and one that calls a thunk in an empty segment.
(define %segment-end #f)
(define %start-segment #f)

(let ((result (%call/bare
                (lambda (end)
                  (set! %segment-end end)
                  ((%call/bare (lambda (start) (set! %start-segment start) void)))))))
  (if %links ((%frame-resume (%pop!)) (lambda () result)) result))

(define %default-tag (%record (%record-type 'prompt-tag)))

;; The tag of the joint under a continuation that has been called. Nothing stops at it.
(define %seam '(seam))

(define (%delimit tag handler thunk)
  ((%call/bare
     (lambda (resume)
       (%push! (vector tag handler resume %context))
       (%start-segment thunk)))))

;; Two prompts that always stay, with nothing between them, do the work of one.
(define (%lasting-prompt tag thunk)
  (%call/bare
    (lambda (here)
      (if (and (%same-continuation? here %segment-end)
               (eq? (%frame-tag (%link-frame %links)) tag)
               (not (%frame-handler (%link-frame %links))))
          (thunk)
          (%delimit tag #f thunk)))))

(define (%call thunk) (thunk))

;; What each top-level form is given to. An error at a prompt may have left the last one halfway.
(define (%top-level thunk)
  (set! %links #f)
  (set! %context %outermost)
  (%delimit %default-tag #f thunk))

;; The frames inside the nearest prompt with a tag, outermost first. The last stands for the running
;; segment, and its continuation takes values.
(define (%frames-inside who tag resume)
  (let walk ((link %links) (frames (list (vector %seam #f resume %context))))
    (cond ((not link) (%no-prompt who tag))
          ((eq? (%frame-tag (%link-frame link)) tag) frames)
          (else (walk (%link-next link) (cons (%link-frame link) frames))))))

(define (%no-prompt who tag) (error who "no prompt has the tag" tag))

;; The tag of the nearest prompt whose tag passes a test, in a list, or #f.
(define (%find-prompt wanted?)
  (let walk ((link %links))
    (and link
         (let ((tag (%frame-tag (%link-frame link))))
           (if (wanted? tag) (list tag) (walk (%link-next link)))))))

;; Leaves all that is inside the nearest prompt with a tag. It runs the `after` thunks of so many
;; winds from the inside out, or of them all if the count is #f.
(define (%unwind! who tag count)
  (let ((wind (%wind %context)))
    (cond ((and (> (%depth wind) 0) (not (eq? count 0)))
           (set! %context (%outside wind))
           ((%after wind))
           (%unwind! who tag (and count (- count 1))))
          ((not %links) (%no-prompt who tag))
          ((eq? (%frame-tag (%link-frame %links)) tag) (set! %context %outermost))
          (else (%pop!) (%unwind! who tag count)))))

;; The winds of a context, outermost first, in front of some others.
(define (%winds context others)
  (let ((wind (%wind context)))
    (if (> (%depth wind) 0) (%winds (%outside wind) (cons wind others)) others)))

;; Puts frames in place of the running segment, and gives the last its values. It runs the `before`
;; thunks from the outside in, but for so many of the outermost.
(define (%reinstate frames skipped results)
  (let ((frame (car frames)))
    (let enter ((winds (%winds (%frame-context frame) '())) (skipped skipped))
      (cond ((pair? winds)
             (when (<= skipped 0)
               (set! %context (%outside (car winds)))
               ((%before (car winds))))
             (enter (cdr winds) (- skipped 1)))
            ((pair? (cdr frames))
             (%push! frame)
             (%reinstate (cdr frames) skipped results))
            (else
             (set! %context (%frame-context frame))
             (apply (%frame-resume frame) results))))))

;; Frames as a procedure that returns to its caller. A call in tail position leaves no seam.
(define (%composable frames)
  (define (%continuation . results)
    (%call/bare
      (lambda (here)
        (if (%same-continuation? here %segment-end)
            (%reinstate frames 0 results)
            (%delimit %seam #f (lambda () (%reinstate frames 0 results)))))))
  %continuation)

;; Leaves the nearest prompt with a tag, and calls its handler in its place. A prompt with no
;; handler takes a thunk, and calls that inside itself.
(define (%abort who tag operands)
  (%unwind! who tag #f)
  (if (%frame-handler (%link-frame %links))
      (let ((frame (%pop!)))
        ((%frame-resume frame) (lambda () (apply (%frame-handler frame) operands))))
      (%start-segment (lambda () (apply %call operands)))))

;; The four operators. They differ in whether the prompt may go, and in whether the continuation
;; brings one of its own, which `enclose` then makes.
(define (%capture who tag removes? enclose receiver)
  (%call/bare
    (lambda (resume)
      (let* ((frames (%frames-inside who tag resume))
             (continuation (if enclose (%enclosed enclose tag frames) (%composable frames)))
             (body (lambda () (receiver continuation))))
        (cond (removes? (%abort who tag (list body)))
              (else (%unwind! who tag #f) (%start-segment body)))))))

(define (%enclosed enclose tag frames)
  (define (%continuation . results)
    (enclose tag (lambda () (%reinstate frames 0 results))))
  %continuation)

(define (%removable-prompt tag thunk) (%delimit tag %call thunk))

;;; Racket's operators

(define-syntax reset-at
  (syntax-rules () ((_ tag body ...) (%lasting-prompt tag (lambda () body ...)))))

(define-syntax reset0-at
  (syntax-rules () ((_ tag body ...) (%removable-prompt tag (lambda () body ...)))))

(define-syntax shift-at
  (syntax-rules ()
    ((_ tag name body ...) (%capture 'shift tag #f %lasting-prompt (lambda (name) body ...)))))

(define-syntax shift0-at
  (syntax-rules ()
    ((_ tag name body ...) (%capture 'shift0 tag #t %removable-prompt (lambda (name) body ...)))))

(define-syntax control-at
  (syntax-rules ()
    ((_ tag name body ...) (%capture 'control tag #f #f (lambda (name) body ...)))))

(define-syntax control0-at
  (syntax-rules ()
    ((_ tag name body ...) (%capture 'control0 tag #t #f (lambda (name) body ...)))))

(define-syntax reset (syntax-rules () ((_ body ...) (reset-at %default-tag body ...))))
(define-syntax prompt (syntax-rules () ((_ body ...) (reset-at %default-tag body ...))))
(define-syntax reset0 (syntax-rules () ((_ body ...) (reset0-at %default-tag body ...))))
(define-syntax prompt0 (syntax-rules () ((_ body ...) (reset0-at %default-tag body ...))))
(define-syntax shift (syntax-rules () ((_ name body ...) (shift-at %default-tag name body ...))))
(define-syntax shift0 (syntax-rules () ((_ name body ...) (shift0-at %default-tag name body ...))))

(define-syntax control
  (syntax-rules () ((_ name body ...) (control-at %default-tag name body ...))))

(define-syntax control0
  (syntax-rules () ((_ name body ...) (control0-at %default-tag name body ...))))

(define-synonym prompt-at reset-at)
(define-synonym prompt0-at reset0-at)

(define (abort . results) (%abort 'abort %default-tag (list (lambda () (apply values results)))))

(define (default-continuation-prompt-tag) %default-tag)
(define (make-continuation-prompt-tag . name) (%record (%record-type 'prompt-tag)))
(define (continuation-prompt-available? tag) (pair? (%find-prompt (lambda (it) (eq? it tag)))))

(define (call-with-continuation-prompt procedure . options)
  (%expect 'call-with-continuation-prompt procedure? "a procedure" procedure)
  (let* ((tag (if (pair? options) (car options) %default-tag))
         (more (if (> (length options) 1) (cdr options) '(#f)))
         (thunk (lambda () (apply procedure (cdr more)))))
    (if (car more) (%delimit tag (car more) thunk) (%lasting-prompt tag thunk))))

(define (abort-current-continuation tag . operands)
  (unless (continuation-prompt-available? tag) (%no-prompt 'abort-current-continuation tag))
  (%abort 'abort-current-continuation tag operands))

(define (call-with-composable-continuation receiver . rest)
  (let ((tag (%optional (call-with-composable-continuation receiver . rest) %default-tag)))
    (%call/bare
      (lambda (resume)
        (receiver (%composable (%frames-inside 'call-with-composable-continuation tag resume)))))))

(define-synonym call/prompt call-with-continuation-prompt)
(define-synonym abort/cc abort-current-continuation)
(define-synonym call/comp call-with-composable-continuation)

;;; Guile's operators

(define-synonym make-prompt-tag make-continuation-prompt-tag)

(define (call-with-prompt tag thunk handler)
  (%expect 'call-with-prompt procedure? "a procedure" thunk)
  (%expect 'call-with-prompt procedure? "a procedure" handler)
  (%delimit tag handler thunk))

(define (abort-to-prompt tag . operands)
  (%call/bare
    (lambda (resume)
      (%abort 'abort-to-prompt
              tag
              (cons (%composable (%frames-inside 'abort-to-prompt tag resume)) operands)))))
