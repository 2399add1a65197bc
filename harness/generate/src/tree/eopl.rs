//! Simpler expressions of the EOPL family.

use super::{Node, Tree, with_fewer_bindings, with_shorter_lists, without_one};
use konform_spec::eopl::ast::{Expr, Kind, Procedure};
use konform_spec::eopl::{Operator, Profile};
use std::sync::Arc;

impl Node for Expr {
    fn parts(&mut self) -> Vec<&mut Self> {
        self.children_mut()
    }

    fn variable(&self) -> Option<&str> {
        if let Kind::Variable(name) = &*self.kind { Some(&name.text) } else { None }
    }

    fn constants() -> Vec<Self> {
        let number = |number: u8| Expr::new(Kind::Number(number.into()));
        let test = |n| Kind::Operation { operator: Operator::IsZero, operands: vec![number(n)] };
        vec![number(0), number(1), number(2), Expr::new(test(0)), Expr::new(test(1))]
    }

    fn rewrites(&self) -> Vec<Self> {
        let binding = |bindings, body| Expr::new(Kind::Let { bindings, body });
        let mut kinds = Vec::new();
        match &*self.kind {
            Kind::Let { bindings, body } => {
                let values = bindings.iter().map(|(_, value)| value).chain([body]);
                let sequence = Expr::new(Kind::Begin(values.cloned().collect()));
                return [with_fewer_bindings(bindings, body, binding), vec![sequence]].concat();
            }
            Kind::Call { operator, operands } => {
                if let Kind::Proc(Procedure { params, body }) = &*operator.kind {
                    let bindings: Vec<_> = params.iter().cloned().zip(operands.clone()).collect();
                    let mut simpler = with_fewer_bindings(&bindings, body, binding);
                    simpler.push(binding(bindings, body.clone()));
                    return simpler;
                }
            }
            Kind::Letrec { procedures, body } => {
                for ((name, procedure), procedures) in
                    procedures.iter().zip(without_one(procedures))
                {
                    let plain = Expr::new(Kind::Proc(procedure.clone()));
                    kinds.push(*body.substituted(&name.text, &plain).kind.clone());
                    kinds.push(Kind::Letrec { procedures, body: body.clone() });
                }
            }
            Kind::Begin(statements) => {
                kinds.extend(without_one(statements).map(Kind::Begin));
                let flat = statements.iter().flat_map(|statement| match &*statement.kind {
                    Kind::Begin(inner) => inner.clone(),
                    _ => vec![statement.clone()],
                });
                kinds.push(Kind::Begin(flat.collect()));
            }
            Kind::List { style, elements } => {
                let list = |elements| Kind::List { style: *style, elements };
                kinds.extend(without_one(elements).map(list));
            }
            Kind::Operation { operands, .. } => kinds.push(Kind::Begin(operands.clone())),
            Kind::Derived(instance) => kinds.extend(instance.shortened().map(Kind::Derived)),
            _ => {}
        }
        kinds.into_iter().map(Expr::new).collect()
    }
}

/// The programs that do not show how a language's own kinds of value are made, on which right
/// interpreters differ.
pub(super) fn fair(programs: Vec<Expr>, dialect: &Option<Arc<Profile>>) -> Vec<Tree> {
    let is_fair = |program: &Expr| dialect.is_none() || program.keeps_own_types();
    programs.into_iter().filter(is_fair).map(|it| Tree::Eopl(it, dialect.clone())).collect()
}

pub(super) fn with_fewer_parameters(program: &Expr) -> Vec<Expr> {
    with_shorter_lists(
        program,
        |program| vec![program],
        |expr, gap| match &mut *expr.kind {
            Kind::Proc(procedure) => gap.cut(&mut procedure.params),
            Kind::Call { operands, .. } => gap.cut(operands),
            Kind::Letrec { procedures, .. } => {
                procedures.iter_mut().for_each(|(_, procedure)| gap.cut(&mut procedure.params));
            }
            _ => {}
        },
    )
}
