//! Names that other Schemes have and konform's lacks, so that a message can say so.

use std::fmt;

/// A name that is not supported, and why.
#[derive(Clone, Copy)]
pub struct Lack {
    name: &'static str,
    reason: &'static str,
}

/// Each reason, with its names between spaces.
type Table = [(&'static str, &'static str)];

const PROCEDURES: &Table = &[
    (
        "konform's Scheme has no complex numbers",
        "make-rectangular make-polar real-part imag-part magnitude angle",
    ),
    (
        "a program has no input",
        "read read-char peek-char read-line read-string read-u8 peek-u8 read-bytevector \
         read-bytevector! char-ready? u8-ready?",
    ),
    ("a file is loaded only by a form of the top level, with a string in it", "load"),
    (
        "write the parser by hand, or use `read`",
        "sllgen:make-string-parser sllgen:make-string-scanner",
    ),
    (
        "a program cannot reach files or the system",
        "open-input-file open-output-file open-binary-input-file open-binary-output-file \
         call-with-input-file call-with-output-file with-input-from-file with-output-to-file \
         file-exists? delete-file current-error-port command-line get-environment-variable \
         get-environment-variables features",
    ),
    (
        "a program must give the same result every time",
        "random current-second current-jiffy jiffies-per-second current-time runtime real-time time \
         current-milliseconds current-inexact-milliseconds",
    ),
    (
        "all of a program's code must be in its text",
        "eval environment interaction-environment scheme-report-environment null-environment \
         system-global-environment user-initial-environment the-environment make-base-namespace \
         current-namespace primitive-eval current-module",
    ),
    (
        "use an association list",
        "make-hash make-hash-table make-hashtable make-eq-hashtable make-eqv-hashtable \
         make-equal-hash-table hash make-hasheq make-immutable-hash",
    ),
    ("use `write`, which labels cycles", "write-shared"),
    ("use `write`", "pretty-print"),
];

const SYNTAX: &Table = &[
    (
        "write macros with `define-syntax` and `syntax-rules`",
        "define-macro defmacro syntax-case with-syntax er-macro-transformer",
    ),
    (
        "use `load` or a `module`; the standard names are there without being imported",
        "define-library library include-ci cond-expand",
    ),
    ("it can stand only at the top level of a file", "module module+ module*"),
    ("use `define-record-type` or `define-type`", "define-struct define-structure struct"),
    ("use `define-datatype`", "sllgen:make-define-datatypes"),
    ("use `match`", "match-define define/match match-let* match-lambda*"),
    ("use `do`, `map` or `for-each`", "for for* for/list for*/list for/fold"),
];

/// What to say of a procedure that is lacking.
pub fn procedure(name: &str) -> Option<Lack> {
    find(PROCEDURES, name)
}

/// What to say of a special form that is lacking.
pub fn syntax(name: &str) -> Option<String> {
    find(SYNTAX, name).map(|lack| lack.to_string())
}

fn find(table: &Table, wanted: &str) -> Option<Lack> {
    table.iter().filter(|(_, names)| names.contains(wanted)).find_map(|&(reason, names)| {
        names.split(' ').find(|&name| name == wanted).map(|name| Lack { name, reason })
    })
}

impl fmt::Display for Lack {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "`{}` is not supported: {}", self.name, self.reason)
    }
}
