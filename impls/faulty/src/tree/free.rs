//! Finds the names that an expression uses without binding them.

use super::{Action, Expr, Form, Name, Procedure, Tree};
use konform_spec::limits::with_stack;

impl Tree {
    /// The free names of an expression, each once.
    pub fn free_names(&self, expr: Expr) -> &[Name] {
        self[expr].free.get_or_init(|| {
            let mut names = with_stack(|| self.gather(&self[expr].form));
            names.sort();
            names.dedup();
            names
        })
    }

    fn gather(&self, form: &Form) -> Vec<Name> {
        let under = |bound: &[Name], exprs: &[Expr]| -> Vec<Name> {
            let names = exprs.iter().flat_map(|&expr| self.free_names(expr));
            names.copied().filter(|name| !bound.contains(name)).collect()
        };
        let of = |exprs: &[Expr]| under(&[], exprs);
        let in_body = |Procedure { params, body }: &Procedure| under(params, &[*body]);
        match form {
            Form::Integer(_) | Form::Boolean(_) => Vec::new(),
            Form::Variable(name) => vec![*name],
            Form::Operand(inner, _) | Form::Atomic(inner) => of(&[*inner]),
            Form::Proc(procedure) => in_body(procedure),
            Form::If { test, then, otherwise } => of(&[*test, *then, *otherwise]),
            Form::Letrec { names, values, body } => {
                // `plcc.letrec`: a right side that runs may meet a name that is not bound yet.
                let runs = values.iter().any(|&value| !matches!(self[value].form, Form::Proc(_)));
                [under(if runs { &[] } else { names }, values), under(names, &[*body])].concat()
            }
            Form::Sequence(all) => of(all),
            Form::Set { name, value, .. } => [vec![*name], of(&[*value])].concat(),
            Form::Try { handlers, body } => {
                handlers.iter().flat_map(|(_, it)| in_body(it)).chain(of(&[*body])).collect()
            }
            Form::Letcc { name, body } => under(&[*name], &[*body]),
            Form::Combination(combination) => match &combination.action {
                Action::Let { names, body } => {
                    [of(&combination.parts), under(names, &[*body])].concat()
                }
                _ => of(&combination.parts),
            },
        }
    }
}
