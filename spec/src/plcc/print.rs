//! Prints a tree as source that a person would write.

use super::ast::{Expr, Kind, Name, Procedure, Program};
use crate::syntax::Layout;
use std::fmt;

impl fmt::Display for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Program::Define(name, value) => Layout::default()
                .group(|out| _ = out.text("define ").text(&name.text).text(" =").gap(2).plcc(value))
                .fmt(formatter),
            Program::Eval(expr) => expr.fmt(formatter),
        }
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        Layout::default().plcc(self).fmt(formatter)
    }
}

impl Layout {
    fn plcc(&mut self, expr: &Expr) -> &mut Self {
        self.group(|out| _ = form(out, &expr.kind))
    }

    fn plcc_operands(&mut self, operands: &[Expr]) -> &mut Self {
        self.text("(").list(operands, ",", |out, operand| _ = out.plcc(operand)).text(")")
    }

    fn plcc_procedure(&mut self, keyword: &str, procedure: &Procedure) -> &mut Self {
        let names: Vec<&str> = procedure.formals.iter().map(|name| name.text.as_str()).collect();
        self.text(format_args!("{keyword}({})", names.join(", "))).gap(2).plcc(&procedure.body)
    }
}

fn form<'o>(out: &'o mut Layout, kind: &Kind) -> &'o mut Layout {
    match kind {
        Kind::Number(number) => out.text(number),
        Kind::Variable(name) => out.text(&name.text),
        Kind::Operation { primitive, operands } => out.text(primitive).plcc_operands(operands),
        Kind::If { test, then, otherwise } => {
            out.text("if ").plcc(test).gap(0).text("then ").plcc(then);
            out.gap(0).text("else ").plcc(otherwise)
        }
        Kind::Let { bindings, body } => out.bindings("let", bindings, binding).plcc(body),
        Kind::Letrec { bindings, body } => out.bindings("letrec", bindings, binding).plcc(body),
        Kind::Proc(procedure) => out.plcc_procedure("proc", procedure),
        Kind::Call { operator, operands } => {
            let is_closed =
                matches!(*operator.kind, Kind::Variable(_) | Kind::Block(_) | Kind::Call { .. });
            out.text(".")
                .plcc(operator)
                .text(if is_closed { "" } else { " " })
                .plcc_operands(operands)
        }
        Kind::Block(statements) => {
            out.text("{").list(statements, ";", |out, statement| _ = out.plcc(statement)).text("}")
        }
        Kind::Set { name, value } => out.text("set ").text(&name.text).text(" = ").plcc(value),
        Kind::Catch { handlers, body } => out.bindings("catch", handlers, handler).plcc(body),
        Kind::Throw { name, operands } => {
            out.text("throw ").text(&name.text).plcc_operands(operands)
        }
        Kind::Atomic(body) => out.text("atomic ").plcc(body),
    }
}

fn binding(out: &mut Layout, (name, value): &(Name, Expr)) {
    out.text(&name.text).text(" = ").plcc(value);
}

fn handler(out: &mut Layout, (name, handler): &(Name, Procedure)) {
    out.group(|out| _ = out.text(&name.text).text(" = ").plcc_procedure("handler", handler));
}
