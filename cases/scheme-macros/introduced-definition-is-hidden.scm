; A definition that comes from a template does not clash with one of the body's own.
; rules: macro.hygiene scheme.body
; tags: scheme-macros
(define-syntax define-getter
  (syntax-rules () ((_ name value) (begin (define kept value) (define (name) kept)))))
(let ()
  (define kept 'mine)
  (define-getter a 1)
  (define-getter b 2)
  (list kept (a) (b)))
; expect: => (mine 1 2)
