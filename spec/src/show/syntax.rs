//! How each family spells a form whose parts have been written.

use crate::eopl::{Form, Text, Wording};
use crate::language::Family;
use std::fmt::Write;

/// A form of the surface languages.
pub(super) enum Phrase {
    If {
        test: String,
        then: String,
        otherwise: Option<String>,
    },
    Let {
        bindings: Vec<(String, String)>,
        body: String,
    },
    LetRec {
        procedures: Vec<(String, Procedure)>,
        body: String,
    },
    Proc(Procedure),
    Call(Vec<String>),
    Operation(&'static str, Vec<String>),
    Seq(Vec<String>),
    /// A keyword such as `set`, what it writes to, and the value.
    Write(&'static str, String, String),
    LetCc {
        name: String,
        body: String,
    },
    ThrowCc(Vec<String>),
    Try {
        body: String,
        handlers: Vec<(String, Procedure)>,
    },
    Raise {
        label: String,
        operands: Vec<String>,
    },
}

pub(super) struct Procedure {
    pub params: Vec<String>,
    pub variadic: bool,
    pub body: String,
}

impl Phrase {
    /// An EOPL program brings its own `wording`.
    pub fn spell(self, family: Family, wording: Option<&Wording>) -> String {
        match (family, wording) {
            (Family::Scheme, _) => self.scheme(),
            (_, Some(wording)) if let Some(text) = self.eopl(wording) => text,
            _ => self.plcc(),
        }
    }

    /// There is no form for what only lowering writes, such as `delay(E)`.
    fn eopl(&self, wording: &Wording) -> Option<String> {
        let name = |name: &String| Text::Name(name.clone());
        let expr = |expr: &String| Text::Expr(expr.clone());
        let all = |exprs: &[String]| exprs.iter().map(expr).collect();
        let procedure =
            |it: &Procedure| Vec::from_iter(it.params.iter().map(name).chain([expr(&it.body)]));
        let (form, parts): (Form, Vec<Text>) = match self {
            Phrase::If { test, then, otherwise } => {
                (Form::If, [test, then].into_iter().chain(otherwise).map(expr).collect())
            }
            Phrase::Let { bindings, body } => {
                let each = bindings.iter().flat_map(|(x, value)| [name(x), expr(value)]);
                (Form::Let, each.chain([expr(body)]).collect())
            }
            Phrase::LetRec { procedures, body } => {
                let each =
                    procedures.iter().flat_map(|(f, it)| [vec![name(f)], procedure(it)].concat());
                (Form::Letrec, each.chain([expr(body)]).collect())
            }
            Phrase::Proc(it) => (Form::Proc, procedure(it)),
            Phrase::Call(parts) => (Form::Call, all(parts)),
            Phrase::Operation("list", elements) => {
                return wording.form(
                    &[Form::List, Form::Brackets],
                    &Vec::from_iter(elements.iter().map(expr)),
                );
            }
            Phrase::Operation(word, operands) => (Form::starting_with(word)?, all(operands)),
            Phrase::Seq(statements) => (Form::Begin, all(statements)),
            Phrase::Write("set", place, value) => (Form::Set, vec![name(place), expr(value)]),
            Phrase::Write(word, pair, value) => {
                (Form::starting_with(word)?, vec![expr(pair), expr(value)])
            }
            Phrase::LetCc { name: k, body } => (Form::Letcc, vec![name(k), expr(body)]),
            Phrase::ThrowCc(operands) => (Form::Throwcc, all(operands)),
            Phrase::Try { body, handlers } => {
                (Form::Try, [vec![expr(body)], procedure(&handlers.first()?.1)].concat())
            }
            Phrase::Raise { operands, .. } => (Form::Raise, all(operands)),
        };
        wording.form(&[form], &parts)
    }

    fn plcc(self) -> String {
        let code =
            |keyword, it: Procedure| format!("{keyword}({}) {}", it.params.join(", "), it.body);
        match self {
            Phrase::If { test, then, otherwise } => {
                format!("if {test} then {then} else {}", otherwise.unwrap_or_default())
            }
            Phrase::Let { bindings, body } => {
                format!("let {} in {body}", each(bindings, |name, it| format!("{name} = {it}")))
            }
            Phrase::LetRec { procedures, body } => {
                let procedures =
                    each(procedures, |name, it| format!("{name} = {}", code("proc", it)));
                format!("letrec {procedures} in {body}")
            }
            Phrase::Proc(it) => code("proc", it),
            Phrase::Call(parts) => {
                let gap = if parts[0].contains(' ') { " " } else { "" };
                format!(".{}{gap}({})", parts[0], parts[1..].join(", "))
            }
            Phrase::Seq(statements) => format!("{{{}}}", statements.join("; ")),
            Phrase::Try { body, handlers } => {
                let handlers =
                    each(handlers, |name, it| format!("{name} = {}", code("handler", it)));
                format!("catch {handlers} in {body}")
            }
            Phrase::Raise { label, operands } => format!("throw {label}({})", operands.join(", ")),
            Phrase::Operation(name, operands) => format!("{name}({})", operands.join(", ")),
            Phrase::Write(keyword, place, value) => format!("{keyword} {place} = {value}"),
            // The family has no first-class continuations.
            other @ (Phrase::LetCc { .. } | Phrase::ThrowCc(_)) => other.scheme(),
        }
    }

    fn scheme(self) -> String {
        match self {
            Phrase::If { test, then, otherwise } => {
                list("if", [test, then].into_iter().chain(otherwise))
            }
            Phrase::Let { bindings, body } => {
                let bindings = each(bindings, |name, it| format!("({name} {it})"));
                format!("(let ({bindings}) {})", spliced(&body))
            }
            Phrase::LetRec { procedures, body } => {
                let procedures = each(procedures, |name, it| format!("({name} {})", lambda(it)));
                format!("(letrec ({procedures}) {})", spliced(&body))
            }
            Phrase::Proc(it) => lambda(it),
            Phrase::Call(parts) | Phrase::ThrowCc(parts) => format!("({})", parts.join(" ")),
            Phrase::Operation(name, operands) => list(name, operands),
            Phrase::Seq(statements) => list("begin", statements),
            Phrase::Write("set", place, value) => list("set!", [place, value]),
            Phrase::Write(keyword, place, value) => list(keyword, [place, value]),
            Phrase::LetCc { name, body } => {
                format!("(call/cc (lambda ({name}) {}))", spliced(&body))
            }
            // Scheme's handlers are procedures of its library, so it never lowers to these.
            other @ (Phrase::Try { .. } | Phrase::Raise { .. }) => other.plcc(),
        }
    }
}

/// `•`, or `•ⁿ` for several ticks.
pub(super) fn ticks(count: u64) -> String {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let digits = if count == 1 { String::new() } else { count.to_string() };
    "•".chars().chain(digits.bytes().map(|digit| RAISED[usize::from(digit - b'0')])).collect()
}

/// `•e`, with braces if `e` is itself `•; …`.
pub(super) fn ticked(count: u64, body: &str) -> String {
    let is_sequence =
        body.starts_with('•') && body.split(' ').next().is_some_and(|it| it.ends_with(';'));
    if is_sequence { format!("{}{{{body}}}", ticks(count)) } else { ticks(count) + body }
}

fn each<T>(named: Vec<(String, T)>, spell: impl Fn(String, T) -> String) -> String {
    named.into_iter().map(|(name, it)| spell(name, it)).collect::<Vec<_>>().join(" ")
}

fn list(head: &str, items: impl IntoIterator<Item = String>) -> String {
    let open = items.into_iter().fold(format!("({head}"), |mut text, item| {
        _ = write!(text, " {item}");
        text
    });
    open + ")"
}

fn lambda(Procedure { params, variadic, body }: Procedure) -> String {
    let formals = match &params[..] {
        [rest] if variadic => rest.clone(),
        [required @ .., rest] if variadic => format!("({} . {rest})", required.join(" ")),
        _ => format!("({})", params.join(" ")),
    };
    format!("(lambda {formals} {})", spliced(&body))
}

/// A body needs no `begin` around it.
fn spliced(body: &str) -> &str {
    body.strip_prefix("(begin ").and_then(|inside| inside.strip_suffix(')')).unwrap_or(body)
}
