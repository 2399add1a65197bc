//! Reads an EOPL program, with the ticks of its profile's table.

use super::{
    Action, Combination, Dialect, EoplDialect, Expr, Form, Procedure, Program, Receiver, Tree,
    exercises,
};
use crate::Mistake;
use konform_spec::core::AfterError;
use konform_spec::eopl::ast::{self, Kind};
use konform_spec::eopl::{self, Profile, Ticks, expand, parse};
use konform_spec::limits::with_stack;
use konform_spec::plcc::{Checks, Operands, Passing};

/// The tree of a program, with those of `mistakes` planted that are in the forms of the exercises.
pub fn read(profile: &Profile, source: &str, mistakes: &[Mistake]) -> Tree {
    let &Profile { passing, truth, duplicates, letrec_names, dummy, print, slice, ticks, .. } =
        profile;
    let mut tree = Tree::new(Dialect {
        passing: match passing {
            eopl::Passing::Value => Passing::Value,
            eopl::Passing::Reference => Passing::Reference,
            eopl::Passing::Need => Passing::Need,
        },
        delays_constants: true,
        truth,
        duplicates,
        letrec_names,
        operands: Operands::InOrder,
        checks: Checks::AfterOperands,
        after_error: AfterError::Stop,
        eopl: Some(EoplDialect {
            dummy,
            print,
            slice,
            spawned: profile.spawned,
            thread_end: ticks.thread_end.into(),
        }),
    });
    tree.initial = profile.environment.iter().map(|(name, &n)| (tree.name(name), n)).collect();
    let plain = parse(profile, source).ok().and_then(|mut program| {
        mistakes.iter().for_each(|&mistake| exercises::plant(mistake, &mut program));
        expand(profile, program).ok()
    });
    match plain {
        Some(program) => {
            let expr = Reader { tree: &mut tree, ticks }.ticked(0, &program, ticks.thread_end);
            tree.programs.push(Program { defines: None, expr });
        }
        None => tree.is_cut_short = true,
    }
    tree
}

struct Reader<'t> {
    tree: &'t mut Tree,
    ticks: Ticks,
}

impl Reader<'_> {
    fn ticked(&mut self, before: u8, expr: &ast::Expr, after: u8) -> Expr {
        let (first, span) = (self.tree.nodes.len(), expr.span);
        let form = with_stack(|| self.form(&expr.kind));
        let own = if let Kind::Let { .. } = *expr.kind { self.ticks.before_let } else { 0 };
        let expr = self.tree.add(form);
        self.tree.locate(first, span);
        self.tree.ticks(u32::from(before) + u32::from(own), expr, after)
    }

    fn expr(&mut self, expr: &ast::Expr) -> Expr {
        self.ticked(0, expr, 0)
    }

    fn form(&mut self, kind: &Kind) -> Form {
        let ticks = self.ticks;
        match kind {
            Kind::Number(number) => Form::Integer(number.clone()),
            Kind::Boolean(truth) => Form::Boolean(*truth),
            Kind::Variable(name) => Form::Variable(self.tree.name(&name.text)),
            Kind::Operation { operator, operands } => {
                self.operation(Action::Eopl(*operator), operands)
            }
            Kind::List { elements, .. } => self.list(elements),
            Kind::If { test, then, otherwise } => Form::If {
                test: self.ticked(0, test, ticks.after_test),
                then: self.expr(then),
                otherwise: self.expr(otherwise),
            },
            Kind::Let { bindings, body } => {
                let parts = bindings.iter().map(|(_, e)| self.operand(e, Receiver::Let)).collect();
                let names = self.tree.names(bindings.iter().map(|(name, _)| name));
                let action = Action::Let { names, body: self.expr(body) };
                Form::Combination(Combination { parts, pause: self.entry(bindings.len()), action })
            }
            Kind::Proc(procedure) => self.procedure(procedure),
            Kind::Call { operator, operands } => {
                let mut parts = vec![self.ticked(0, operator, ticks.after_operand)];
                parts.extend(operands.iter().map(|e| self.operand(e, Receiver::Procedure)));
                let pause = self.entry(operands.len());
                Form::Combination(Combination { parts, pause, action: Action::Call })
            }
            Kind::Letrec { procedures, body } => self.letrec(procedures, body),
            Kind::Begin(statements) => self.begin(statements),
            Kind::Set { name, value } => Form::Set {
                name: self.tree.name(&name.text),
                pause: 0,
                value: self.ticked(0, value, ticks.after_operand),
            },
            Kind::SetSide { side, pair, value } => {
                self.operation(Action::SetSide(*side), [pair, value])
            }
            Kind::Try { body, name, handler } => {
                let handler =
                    Procedure { params: self.tree.names([name]), body: self.expr(handler) };
                let body = self.ticked(0, body, ticks.after_try);
                Form::Try { handlers: vec![(None, handler)], body }
            }
            Kind::Raise(value) => self.operation(Action::Raise(None), [value]),
            Kind::Letcc { name, body } => {
                Form::Letcc { name: self.tree.name(&name.text), body: self.expr(body) }
            }
            Kind::Throwcc { continuation, value } => {
                self.operation(Action::Throwcc, [continuation, value])
            }
            Kind::Fork { procedure, argument } => {
                self.operation(Action::Fork, [procedure, argument])
            }
            Kind::Primitive { primitive, operands } => {
                self.operation(Action::Derived(primitive.clone()), operands)
            }
            Kind::Derived(_) => unreachable!("derived forms are expanded first"),
        }
    }

    fn operation<'e>(
        &mut self,
        action: Action,
        operands: impl IntoIterator<Item = &'e ast::Expr>,
    ) -> Form {
        let after = self.ticks.after_operand;
        let parts = operands.into_iter().map(|operand| self.ticked(0, operand, after)).collect();
        Form::Combination(Combination { parts, pause: 0, action })
    }

    /// `tick.free`: a list of number literals costs nothing.
    fn list(&mut self, elements: &[ast::Expr]) -> Form {
        if !elements.iter().all(|element| matches!(*element.kind, Kind::Number(_))) {
            return self.operation(Action::List, elements);
        }
        let after = self.ticks.after_literal_element;
        let parts = elements.iter().map(|element| self.ticked(0, element, after)).collect();
        Form::Combination(Combination { parts, pause: 0, action: Action::List })
    }

    fn operand(&mut self, operand: &ast::Expr, receiver: Receiver) -> Expr {
        let form = Form::Operand(self.expr(operand), receiver);
        let operand = self.tree.add(form);
        self.tree.ticks(0u8, operand, self.ticks.after_operand)
    }

    fn procedure(&mut self, ast::Procedure { params, body }: &ast::Procedure) -> Form {
        Form::Proc(Procedure { params: self.tree.names(params), body: self.expr(body) })
    }

    fn letrec(&mut self, procedures: &[(ast::Name, ast::Procedure)], body: &ast::Expr) -> Form {
        let mut values = Vec::new();
        for (name, procedure) in procedures {
            let first = self.tree.nodes.len();
            let form = self.procedure(procedure);
            values.push(self.tree.add(form));
            self.tree.locate(first, name.span.to(procedure.body.span));
        }
        let names = self.tree.names(procedures.iter().map(|(name, _)| name));
        Form::Letrec { names, values, body: self.ticked(self.ticks.before_body, body, 0) }
    }

    fn begin(&mut self, statements: &[ast::Expr]) -> Form {
        let Ticks { before_statement, after_statement, after_last_statement, .. } = self.ticks;
        let statement = |(place, statement)| match place == statements.len() {
            true => self.ticked(0, statement, after_last_statement),
            false => self.ticked(before_statement, statement, after_statement),
        };
        Form::Sequence((1..).zip(statements).map(statement).collect())
    }

    /// The ticks between having the values of `count` variables and starting the body.
    fn entry(&self, count: usize) -> u32 {
        u32::from(self.ticks.per_binding) * count as u32 + u32::from(self.ticks.before_body)
    }
}
