//! Reads PLCC programs, with a tick wherever a step of a concurrent operand ends.

use super::{Action, Combination, Dialect, Expr, Form, Procedure, Program, Receiver, Tree};
use konform_spec::core::Truth;
use konform_spec::eopl::LetrecNames;
use konform_spec::limits::with_stack;
use konform_spec::plcc::ast::{self, Kind};
use konform_spec::plcc::{ConstantOperands, Profile, parse};

pub fn read(profile: &Profile, source: &str) -> Tree {
    let &Profile { operands, passing, checks, duplicates, after_error, .. } = profile;
    let mut tree = Tree::new(Dialect {
        passing,
        delays_constants: profile.constant_operands == ConstantOperands::ReadOnly,
        truth: Truth::NonZero,
        duplicates,
        letrec_names: LetrecNames::Assignable,
        operands,
        checks,
        after_error,
        eopl: None,
    });
    let parsed = parse(profile, source);
    tree.is_cut_short = parsed.error.is_some();
    for program in &parsed.programs {
        let (name, expr) = match program {
            ast::Program::Define(name, value) => (Some(&name.text), value),
            ast::Program::Eval(expr) => (None, expr),
        };
        let defines = name.map(|name| (tree.name(name), name.clone()));
        let expr = Reader { tree: &mut tree, step: profile.is_concurrent().into() }.expr(expr);
        tree.programs.push(Program { defines, expr });
    }
    tree
}

struct Reader<'t> {
    tree: &'t mut Tree,
    /// The ticks that end a step: one, or none where operands run in order.
    step: u32,
}

impl Reader<'_> {
    fn expr(&mut self, expr: &ast::Expr) -> Expr {
        let (before, after) = match *expr.kind {
            Kind::Number(_) | Kind::Variable(_) | Kind::Operation { .. } => (0, self.step),
            Kind::Set { .. } | Kind::Atomic(_) => (0, self.step),
            Kind::If { .. } | Kind::Call { .. } | Kind::Block(_) => (self.step, 0),
            _ => (0, 0),
        };
        let expr = self.unticked(expr);
        self.tree.ticks(before, expr, after)
    }

    fn unticked(&mut self, expr: &ast::Expr) -> Expr {
        let first = self.tree.nodes.len();
        let form = with_stack(|| self.form(&expr.kind));
        let node = self.tree.add(form);
        self.tree.locate(first, expr.span);
        node
    }

    /// A body or a branch, before which a step ends.
    fn body(&mut self, body: &ast::Expr) -> Expr {
        let body = self.expr(body);
        self.tree.ticks(self.step, body, 0u32)
    }

    fn form(&mut self, kind: &Kind) -> Form {
        let combine = |action, parts| Form::Combination(Combination { parts, pause: 0, action });
        match kind {
            Kind::Number(number) => Form::Integer((*number).into()),
            Kind::Variable(name) => Form::Variable(self.tree.name(&name.text)),
            Kind::Operation { primitive, operands } => {
                combine(Action::Plcc(*primitive), operands.iter().map(|e| self.expr(e)).collect())
            }
            Kind::If { test, then, otherwise } => Form::If {
                test: self.expr(test),
                then: self.body(then),
                otherwise: self.body(otherwise),
            },
            Kind::Let { bindings, body } => {
                let parts = bindings.iter().map(|(_, e)| self.operand(e, Receiver::Let)).collect();
                let names = self.tree.names(bindings.iter().map(|(name, _)| name));
                combine(Action::Let { names, body: self.body(body) }, parts)
            }
            Kind::Letrec { bindings, body } => Form::Letrec {
                names: self.tree.names(bindings.iter().map(|(name, _)| name)),
                values: bindings.iter().map(|(_, value)| self.expr(value)).collect(),
                body: self.body(body),
            },
            Kind::Proc(procedure) => Form::Proc(self.procedure(procedure)),
            Kind::Call { operator, operands } => {
                let mut parts = vec![self.expr(operator)];
                parts.extend(operands.iter().map(|e| self.operand(e, Receiver::Procedure)));
                combine(Action::Call, parts)
            }
            Kind::Block(statements) => {
                let after = if statements.len() > 1 { self.step } else { 0 };
                let statement = |statement| {
                    let statement = self.expr(statement);
                    self.tree.ticks(0u32, statement, after)
                };
                Form::Sequence(statements.iter().map(statement).collect())
            }
            Kind::Set { name, value } => {
                let name = self.tree.name(&name.text);
                Form::Set { name, pause: self.step, value: self.expr(value) }
            }
            Kind::Catch { handlers, body } => {
                let handler = |(name, handler): &(ast::Name, _)| {
                    (Some(self.tree.name(&name.text)), self.procedure(handler))
                };
                let handlers = handlers.iter().map(handler).collect();
                Form::Try { handlers, body: self.body(body) }
            }
            Kind::Throw { name, operands } => {
                let parts = operands.iter().map(|e| self.operand(e, Receiver::Handler)).collect();
                combine(Action::Raise(Some(self.tree.name(&name.text))), parts)
            }
            Kind::Atomic(body) => Form::Atomic(self.expr(body)),
        }
    }

    /// `step.operand`: a bare variable takes one step, however it is passed.
    fn operand(&mut self, operand: &ast::Expr, receiver: Receiver) -> Expr {
        let around = if receiver == Receiver::Let { 0 } else { self.step };
        let (before, inner, after) = match &*operand.kind {
            Kind::Variable(_) => (0, self.unticked(operand), self.step),
            _ => (around, self.expr(operand), around),
        };
        let operand = self.tree.add(Form::Operand(inner, receiver));
        self.tree.ticks(before, operand, after)
    }

    fn procedure(&mut self, ast::Procedure { formals, body }: &ast::Procedure) -> Procedure {
        Procedure { params: self.tree.names(formals), body: self.body(body) }
    }
}
