//! Simpler expressions and files of the PLCC family.

use super::{Node, with_fewer_bindings, with_shorter_lists, without_one};
use konform_spec::plcc::ast::{Expr, Kind, Procedure, Program};

impl Node for Expr {
    fn parts(&mut self) -> Vec<&mut Self> {
        self.children_mut()
    }

    fn variable(&self) -> Option<&str> {
        if let Kind::Variable(name) = &*self.kind { Some(&name.text) } else { None }
    }

    fn constants() -> Vec<Self> {
        (0..=2).map(|number| Expr::new(Kind::Number(number))).collect()
    }

    fn rewrites(&self) -> Vec<Self> {
        let binding = |bindings, body| Expr::new(Kind::Let { bindings, body });
        let block = |statements| Expr::new(Kind::Block(statements));
        match &*self.kind {
            Kind::Let { bindings, body } => with_fewer_bindings(bindings, body, binding),
            Kind::Letrec { bindings, body } => {
                with_fewer_bindings(bindings, body, |bindings, body| {
                    Expr::new(Kind::Letrec { bindings, body })
                })
            }
            Kind::Call { operator, operands } => {
                let Kind::Proc(Procedure { formals, body }) = &*operator.kind else {
                    return Vec::new();
                };
                let bindings: Vec<_> = formals.iter().cloned().zip(operands.clone()).collect();
                let mut simpler = with_fewer_bindings(&bindings, body, binding);
                simpler.push(binding(bindings, body.clone()));
                simpler
            }
            Kind::Catch { handlers, body } => without_one(handlers)
                .map(|handlers| Expr::new(Kind::Catch { handlers, body: body.clone() }))
                .collect(),
            Kind::Block(statements) => without_one(statements).map(block).collect(),
            Kind::Operation { operands, .. } => vec![block(operands.clone())],
            _ => Vec::new(),
        }
    }
}

pub(super) fn roots(file: &mut [Program]) -> Vec<&mut Expr> {
    file.iter_mut().map(|(Program::Define(_, expr) | Program::Eval(expr))| expr).collect()
}

/// Files with a program, a definition or a parameter less.
pub(super) fn simpler_files(file: &Vec<Program>) -> Vec<Vec<Program>> {
    let mut files: Vec<_> = without_one(file).collect();
    for (program, mut rest) in file.iter().zip(without_one(file)) {
        if let Program::Define(name, value) = program {
            roots(&mut rest).into_iter().for_each(|it| *it = it.substituted(&name.text, value));
            files.push(rest);
        }
    }
    files.extend(with_shorter_lists(
        file,
        |file| roots(file),
        |expr, gap| match &mut *expr.kind {
            Kind::Proc(procedure) => gap.cut(&mut procedure.formals),
            Kind::Call { operands, .. } | Kind::Throw { operands, .. } => gap.cut(operands),
            Kind::Catch { handlers, .. } => {
                handlers.iter_mut().for_each(|(_, handler)| gap.cut(&mut handler.formals));
            }
            _ => {}
        },
    ));
    files
}
