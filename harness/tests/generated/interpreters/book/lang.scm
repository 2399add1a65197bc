;; The syntax of a small language with threads, laid out as EOPL's own interpreters are.
(module lang (lib "eopl.ss" "eopl")
  (provide (all-defined-out))

  (define lexicon
    '((blank (whitespace) skip)
      (identifier (letter (arbno (or letter digit "_" "-" "?"))) symbol)
      (number (digit (arbno digit)) number)
      (number ("-" digit (arbno digit)) number)))

  (define grammar
    '((term (number) literal)
      (term (identifier) variable)
      (term ("-" "(" term "," term ")") difference)
      (term ("zero?" "(" term ")") zero-test)
      (term ("if" term "then" term "else" term) choice)
      (term ("let" identifier "=" term "in" term) binding)
      (term ("letrec" identifier "(" identifier ")" "=" term "in" term) recursion)
      (term ("proc" "(" identifier ")" term) abstraction)
      (term ("(" term term ")") call)
      (term ("[" (separated-list number ",") "]") numbers)
      (term ("print" "(" term ")") printing)
      (term ("mutex" "(" ")") new-mutex)
      (term ("wait" "(" term ")") waiting)))

  (sllgen:make-define-datatypes lexicon grammar)
  (define parse (sllgen:make-string-parser lexicon grammar)))
