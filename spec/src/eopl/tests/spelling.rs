//! `[spelling]` and the scanner's options.

use super::{full, is_refused, profile, program};
use crate::eopl::{Form, parse, print};
use crate::language::Language;
use crate::syntax::testing::*;
use pretty_assertions::assert_eq;
use proptest::prelude::*;
use std::fmt::Write;

pub(super) const NUMBERED: &str = r#"
extends = "eopl-mutable-pairs"
negative-literals = false
name-marks = ""
reserved = ["list"]
[spelling]
"-" = "op ( <a> , <b> , 4 )"
"+" = "op ( <a> , <b> , 1 )"
newpair = "pair ( <a> , <b> )"
proc = "fun <x:name> => <body>"
begin = "begin { <e> ; }* end"
"#;

const S_EXPRESSIONS: &str = r#"
extends = "multi-letrec"
remove-forms = ["+", "*", "sub1", "zero?", "letrec"]
[spelling]
"-" = "( - <a> <b> )"
add1 = "( add1 <e> )"
true = '#t'
false = '#f'
call = "( { <e> }+ )"
if = "( if <a> <b> <c> )"
let = "( let ( { [ <x:name> <e> ] }* ) <body> )"
proc = "( lambda ( { <x:name> }* ) <body> )"
"#;

pub(super) const ADDRESSES: &str = r#"
extends = "eopl-letrec"
forms = []
[spelling]
number = "( const <n:number> )"
variable = "( var <n:address> )"
sub1 = "( sub1 <e> )"
call = "( app <f> <a> )"
let = "( let <e> <body> )"
proc = "( lambda <body> )"
"#;

/// Checks that `text` is how the language writes what `eopl-full` writes as `usual`.
#[track_caller]
fn writes(language: &str, usual: &str, text: &str) {
    let tree = parse(&full(), usual).unwrap();
    assert_eq!(print(&profile(language), &tree).as_deref(), Some(text));
}

#[test]
fn a_pattern_drives_both_parser_and_printer() {
    writes(NUMBERED, "newpair(-(x, 1), +(2, 3))", "pair(op(x, 1, 4), op(2, 3, 1))");
    writes(NUMBERED, "proc (a) begin a; zero?(a) end", "fun a => begin a; zero?(a); end");
    writes(S_EXPRESSIONS, "let a = -1 b = true in (f a b)", "(let ([a -1] [b #t]) (f a b))");
    writes(S_EXPRESSIONS, "(proc () -(1, 2))", "((lambda () (- 1 2)))");
    writes(S_EXPRESSIONS, "let add1 = add1(1) in (add1 2)", "(let ([add1 (add1 1)]) (add1 2))");
    let commas = "extends = 'eopl-letrec'\nadd-forms = ['commas-only']";
    writes(commas, "letrec f(a b) = a in proc () (f 1 2)", "letrec f(a, b) = a in proc () (f 1 2)");
    refuses(commas, "proc (a b) a", "b", "expected `,` or `)`");
}

#[test]
fn a_long_s_expression_is_indented() {
    let (a, b) = ("a".repeat(40), "b".repeat(40));
    let text = format!("(let ([{a} 1]\n      [{b} 2])\n  (if {a}\n    {b}\n    3))");
    writes(S_EXPRESSIONS, &format!("let {a} = 1 {b} = 2 in if {a} then {b} else 3"), &text);
}

#[test]
fn what_a_language_cannot_say_is_not_printed() {
    for usual in
        ["-1", "a?", "fun", "let list = 1 in 2", "proc (a b) a", "*(1, 2)", "let a = 1 b = 2 in a"]
    {
        assert_eq!(print(&profile(NUMBERED), &parse(&full(), usual).unwrap()), None, "{usual}");
    }
}

#[test]
fn an_address_counts_bindings_and_then_initial_variables() {
    let text = "(let (const 1) (lambda (app (var 1) (var 0))))";
    writes(ADDRESSES, "let a = 1 in proc (b) (a b)", text);
    writes(ADDRESSES, "proc (i) (x nowhere)", "(lambda (app (var 3) (var 4)))");
    let named = parse(&profile(ADDRESSES), "(let (var 1) (lambda (app (var 1) (var 9))))").unwrap();
    assert_eq!(named.to_string(), "let x_1 = v in proc (x_2) (x_1 address-9)");
    refuses(ADDRESSES, "(sub1 5)", "5", "written `(const n)`");
    refuses(ADDRESSES, "(var -1)", "-1", "expected an address");
}

#[test]
fn a_message_is_in_the_course_s_own_spelling() {
    refuses(NUMBERED, "op(1, 2, 3)", "3", "expected `1` or `4`, found `3`");
    refuses(NUMBERED, "op(1, 2, 3)", "3", "written `op(E, E, 1)` or `op(E, E, 4)`");
    refuses(NUMBERED, "-(1, 2)", "-", "here that is written `op(E, E, 4)`");
    refuses(NUMBERED, "newpair(1, 2)", "newpair", "here that is written `pair(E, E)`");
    refuses(NUMBERED, "pair(-5, 1)", "-", "no negative literals");
    refuses(NUMBERED, "let big_one = 1 in 2", "_", "a name cannot hold `_`");
    refuses(NUMBERED, "let list = 1 in 2", "list", "reserved");
    refuses(NUMBERED, "begin end", "begin end", "too few");
    refuses("extends = 'eopl-let'\nnegative-literals = false", "-(1, -5)", "-5", "no negative");
    refuses("eopl-let", "minus(1)", "minus", "add-forms = [\"minus\"]");
    refuses("eopl-let", "let* a = 1 in a", "let", "no `let* x = E … in E`");
    accepts(NUMBERED, "let newpair = 4 in op(newpair, 4, 4)");
}

#[test]
fn the_alphabet_of_names_is_the_profile_s() {
    let letters =
        "extends = 'eopl-let'\nname-marks = '!*'\nname-digits = false\nname-letters = 'ascii'";
    accepts(letters, "let a!* = 1 in zero?(a!*)");
    refuses(letters, "a1", "1", "cannot hold `1`");
    refuses(letters, "é", "é", "no meaning");
}

#[test]
fn a_bad_pattern_is_refused_at_its_line() {
    for (entry, words) in [
        (r#""-" = "<a> - <b>""#, "left-recursive"),
        (r#""-" = "{ <a> }+ -""#, "must start with a token"),
        (r#""-" = """#, "empty"),
        (r#""-" = "- ( <a> )""#, "usual order, as in `- ( <a> , <b> )`"),
        (r#""-" = "- <a> <a>""#, "two holes"),
        (r#""-" = "- <a:int> <b>""#, "no kind of hole"),
        (r#""-" = "( <a> <b> )""#, "ambiguous beside `(E E)`"),
        (r#""-" = "( if <a> <b> )""#, "`if` could go on in two ways"),
        (r#""-" = "4 <a> <b>""#, "starts with a number"),
        (r#""-" = "%sub <a> <b>""#, "comment"),
        (r#""-" = 3"#, "a pattern in quotes"),
        (r#"let = "let <e> <body>""#, "usual order"),
        (r#"if = ["if <a> then <b> else <c>", "if <a> then <b>"]"#, "follow it inside"),
        (r#"begin = "do { <e> }+""#, "follow it inside"),
        (r#"begin = "do { <a> }* { <b> }+ od""#, "in two ways"),
        (r#"begin = "do { { <a> }* }+ od""#, "in every round"),
        (r#"begin = "do <a> }* od""#, "no `{` has started"),
        (r#"proc = "fun { <x:name> }* <body>""#, "a name could go on in two ways"),
        (r#"set = "set <x:address> <e>""#, "only `variable` takes an address"),
        (r#"while = "while <a> do <b>""#, "`[[form]]` adds a new one"),
    ] {
        is_refused(&format!("[spelling]\n\n{entry}"), words);
    }
    is_refused("name-marks = '_('", "cannot be a mark");
}

/// The automaton for "an `a`, and then just 20 more tokens" needs a million states.
#[test]
fn a_pattern_that_would_need_a_huge_parser_is_refused() {
    let tail = "{ a }? { b }? ".repeat(20);
    is_refused(&format!("[spelling]\n'-' = 'op {tail} <a> <b>'"), "at most");
    let mut forms = String::new();
    for prime in [2, 3, 5, 7, 11, 13] {
        _ = write!(
            forms,
            "[[form]]\nmeans = '1'\nsyntax = 'go {{ {} }}* stop{prime}'\n",
            "a ".repeat(prime)
        );
    }
    is_refused(forms.trim_end(), "states");
}

/// A spelling of all of `eopl-full`, in which `dice` choose each form's style and tokens.
fn spelling(dice: &[u8]) -> String {
    let mut dice = dice.iter().cycle().map(|&die| usize::from(die));
    let mut pick = |all: &[&'static str]| all[dice.next().unwrap() % all.len()];
    let (open, close) = [("(", ")"), ("{", "}"), ("<|", "|>")][pick(&["", "1", "11"]).len()];
    let mut text = "extends = 'eopl-full'\n[spelling]\n".to_owned();
    for (place, form) in Form::all().filter(|&form| full().admits(form)).enumerate() {
        let Some(usual) = form.pattern_among(&full().forms) else { continue };
        let word =
            format!("{}{place}{}", pick(&["w", "#", "é", "@@"]), pick(&["", "!", "/x", "?"]));
        let mut inside = String::new();
        for piece in usual.replace("{ , }? ", "").split(' ') {
            match piece.chars().next() {
                Some('<') => _ = write!(inside, "{} {piece} ", pick(&[",", "to", "=>", ":", ";"])),
                Some('{') => _ = write!(inside, "{{ {} ", pick(&["&", "and", "|"])),
                Some('}') => _ = write!(inside, "{}{} . ", &piece[..2], pick(&["", "(~)"])),
                _ => {}
            }
        }
        let pattern = match pick(&["keyword", "bracket", "suffix"]) {
            "keyword" => format!("{word} {inside} done"),
            "bracket" => format!("{open} {word} {inside} {close}"),
            _ if usual.contains(":name") => format!("( {word} {inside} )"),
            _ => format!("op {inside} {} 1{place}", pick(&["^", "with"])),
        };
        _ = writeln!(text, "'{}' = '{}'", form.name(), pattern.replace("}?(~)", "}?"));
    }
    text
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(60) })]

    #[test]
    fn a_printed_tree_parses_to_itself_in_any_spelling(
        dice in prop::collection::vec(any::<u8>(), 97),
        programs in prop::collection::vec(program(), 8),
    ) {
        let text = spelling(&dice);
        let language = Language::from_profile(&text).map_err(|why| format!("{why}\n{text}")).unwrap();
        let profile = language.profile().eopl().unwrap();
        for program in programs {
            let source = print(profile, &program);
            prop_assert_eq!(source.map(|it| parse(profile, &it)), Some(Ok(program)), "{}", text);
        }
    }
}
