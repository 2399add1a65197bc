//! Prints a tree as source that a person would write.

use super::ast::{Expr, Kind, ListStyle, Name, Procedure, Side};
use crate::syntax::Layout;
use std::fmt;

impl fmt::Display for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        Layout::default().eopl(self).fmt(formatter)
    }
}

impl Layout {
    fn eopl(&mut self, expr: &Expr) -> &mut Self {
        self.group(|out| _ = form(out, &expr.kind))
    }

    fn eopl_list<'e>(&mut self, all: impl IntoIterator<Item = &'e Expr>, mark: &str) -> &mut Self {
        self.list(all, mark, |out, expr| _ = out.eopl(expr))
    }
}

fn form<'o>(out: &'o mut Layout, kind: &Kind) -> &'o mut Layout {
    match kind {
        Kind::Number(number) => out.text(number),
        Kind::Boolean(boolean) => out.text(boolean),
        Kind::Variable(name) => out.text(&name.text),
        Kind::Operation { operator, operands } => {
            out.text(operator).text("(").eopl_list(operands, ",").text(")")
        }
        Kind::List { style: ListStyle::Word, elements } => {
            out.text("list(").eopl_list(elements, ",").text(")")
        }
        Kind::List { style: ListStyle::Brackets, elements } => {
            out.text("[").eopl_list(elements, ",").text("]")
        }
        Kind::If { test, then, otherwise } => {
            out.text("if ").eopl(test).gap(0).text("then ").eopl(then);
            out.gap(0).text("else ").eopl(otherwise)
        }
        Kind::Let { bindings, body } => {
            let binding = |out: &mut Layout, (name, value): &(Name, Expr)| {
                out.text(&name.text).text(" = ").eopl(value);
            };
            out.bindings("let", bindings, binding).eopl(body)
        }
        Kind::Proc(procedure) => {
            out.text("proc ").text(params(procedure)).gap(2).eopl(&procedure.body)
        }
        Kind::Call { operator, operands } => {
            out.text("(").eopl_list([operator].into_iter().chain(operands), "").text(")")
        }
        Kind::Letrec { procedures, body } => {
            let binding = |out: &mut Layout, (name, procedure): &(Name, Procedure)| {
                out.group(|out| {
                    out.text(&name.text).text(params(procedure)).text(" =");
                    out.gap(2).eopl(&procedure.body);
                });
            };
            out.bindings("letrec", procedures, binding).eopl(body)
        }
        Kind::Begin(statements) => {
            out.text("begin").gap(2).eopl_list(statements, ";").gap(0).text("end")
        }
        Kind::Set { name, value } => out.text("set ").text(&name.text).text(" = ").eopl(value),
        Kind::SetSide { side, pair, value } => {
            let word = if *side == Side::Left { "setleft " } else { "setright " };
            out.text(word).eopl(pair).text(" =").gap(2).eopl(value)
        }
        Kind::Try { body, name, handler } => {
            out.text("try ").eopl(body).gap(0);
            out.text("catch (").text(&name.text).text(") ").eopl(handler)
        }
        Kind::Raise(value) => out.text("raise ").eopl(value),
        Kind::Letcc { name, body } => {
            out.text("letcc ").text(&name.text).gap(0).text("in ").eopl(body)
        }
        Kind::Throwcc { continuation, value } => {
            out.text("throwcc ").eopl_list([continuation, value], "")
        }
        Kind::Fork { procedure, argument } => {
            out.text("fork ").eopl_list([procedure, argument], "")
        }
    }
}

fn params(procedure: &Procedure) -> String {
    let names: Vec<&str> = procedure.params.iter().map(|name| name.text.as_str()).collect();
    format!("({})", names.join(" "))
}
