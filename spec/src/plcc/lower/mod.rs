//! Lowers programs to terms. In the comments, • is the tick that ends a concurrent thread's step.

mod letrec;
mod passing;
mod variables;

use super::ast::{self, Expr, Kind, Name, Procedure};
use super::parse::parse_from;
use super::{Checks, Operands, Primitive, Profile};
use crate::core::{
    Constant, GlobalId, GroupKind, Id, Int32Op, Label, LambdaRole, Notation, Prim, Program, Truth,
};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::with_stack;
use crate::lower::{Builder, HandlerTerm, ProcTerm, Term, TermId, VarId};
use crate::syntax::Scope;
use letrec::Recursive;
use rustc_hash::{FxHashMap, FxHashSet};
use variables::{Access, exposed_names};

/// The core of a text's programs. A syntax error is in [`Program::syntax_error`].
pub fn lower(profile: &Profile, source: &str) -> Program {
    let mut out = Builder::new(Notation::Brackets);
    lower_into(&mut out, profile, source, 0);
    out.program
}

/// Adds the programs that follow the byte `start` of `source`, as a prompt does with each entry.
/// They share their globals with those that `out` holds, and replace its syntax error.
pub fn lower_into(out: &mut Builder, profile: &Profile, source: &str, start: usize) {
    let globals: FxHashMap<String, GlobalId> = (0..out.program.globals().len())
        .map(GlobalId::at)
        .map(|global| (out.program.global_name(global).to_owned(), global))
        .collect();
    let parsed = parse_from(profile, source, start, globals.keys().map(String::as_str));
    out.program.after_error = profile.after_error;
    let mut lowering = Lowering {
        profile,
        out,
        globals,
        scope: Scope::new(profile.duplicates),
        recursive: FxHashMap::default(),
        lazy: FxHashSet::default(),
        exposed: FxHashSet::default(),
        proc_depth: 0,
        late_tests: 0,
    };
    let lowered = parsed.programs.iter().try_for_each(|program| lowering.program(program));
    out.program.syntax_error = lowered.err().or(parsed.error.map(|error| error.diagnostic));
}

struct Lowering<'a> {
    profile: &'a Profile,
    out: &'a mut Builder,
    /// Each global holds a cell, so that `define` can leave earlier aliases with the old one.
    globals: FxHashMap<String, GlobalId>,
    scope: Scope<'a, VarId>,
    /// What is known of the variables that a `letrec` binds.
    recursive: FxHashMap<VarId, Recursive>,
    /// The parameters that may stand for delayed operands.
    lazy: FxHashSet<VarId>,
    /// The names that the current program assigns or passes by reference.
    exposed: FxHashSet<&'a str>,
    /// How many procedures enclose the expression at hand.
    proc_depth: usize,
    /// How many tests the current program has of whether a `letrec` has bound a name yet.
    late_tests: usize,
}

impl<'a> Lowering<'a> {
    fn program(&mut self, program: &'a ast::Program) -> Result<(), Diagnostic> {
        let (ast::Program::Define(_, expr) | ast::Program::Eval(expr)) = program;
        (self.exposed, self.late_tests) = (exposed_names(expr), 0);
        let form = match program {
            ast::Program::Define(name, value) => self.define(name, value),
            ast::Program::Eval(expr) => self.expr(expr),
        };
        self.out.add_form(form)
    }

    fn define(&mut self, name: &'a Name, value: &'a Expr) -> TermId {
        let span = name.span.to(value.span);
        let value = self.named(name, value);
        let cell = self.out.prim(span, Prim::NewCell, [value]);
        let (global, symbol) = (self.global(name), self.out.symbol(&name.text));
        let define = self.out.prim(span, Prim::Define(global), [cell]);
        let result = self.out.literal(span, Constant::Symbol(symbol));
        self.out.seq(span, [define, result])
    }

    fn expr(&mut self, expr: &'a Expr) -> TermId {
        with_stack(|| self.form(expr.span, &expr.kind))
    }

    fn form(&mut self, span: Span, kind: &'a Kind) -> TermId {
        match kind {
            Kind::Number(number) => {
                let number = self.out.literal(span, Constant::Integer((*number).into()));
                self.step_after(number)
            }
            Kind::Variable(name) => {
                let value = self.variable(name, Access::Value);
                self.step_after(value)
            }
            Kind::Operation { primitive, operands } => self.operation(span, *primitive, operands),
            Kind::If { test, then, otherwise } => self.conditional(span, test, then, otherwise),
            Kind::Let { bindings, body } => self.let_form(span, bindings, body),
            Kind::Letrec { bindings, body } => self.letrec(span, bindings, body),
            Kind::Proc(procedure) => self.procedure(span, None, procedure),
            Kind::Call { operator, operands } => self.call(span, operator, operands),
            Kind::Block(statements) => self.block(span, statements),
            Kind::Set { name, value } => self.set(span, name, value),
            Kind::Catch { handlers, body } => self.catch(span, handlers, body),
            Kind::Throw { name, operands } => self.throw(span, name, operands),
            Kind::Atomic(body) => self.atomic(span, body),
        }
    }

    /// A right side. If it is a procedure, messages call it by the name.
    fn named(&mut self, name: &Name, value: &'a Expr) -> TermId {
        match &*value.kind {
            Kind::Proc(procedure) => {
                with_stack(|| self.procedure(value.span, Some(name), procedure))
            }
            _ => self.expr(value),
        }
    }

    /// group, apply •
    fn operation(&mut self, span: Span, primitive: Primitive, operands: &'a [Expr]) -> TermId {
        let operation = match primitive {
            Primitive::Add => Prim::Int32(Int32Op::Add),
            Primitive::Subtract => Prim::Int32(Int32Op::Sub),
            Primitive::Multiply => Prim::Int32(Int32Op::Mul),
            Primitive::Divide => Prim::Int32(Int32Op::Div),
            Primitive::Add1 => Prim::Int32(Int32Op::Add1),
            Primitive::Sub1 => Prim::Int32(Int32Op::Sub1),
            Primitive::IsZero => Prim::Int32(Int32Op::IsZero),
            Primitive::Error => Prim::Error,
        };
        let operands = operands.iter().map(|operand| self.expr(operand)).collect();
        let result = self.apply(span, operands, |values| Term::Prim(operation, values));
        self.step_after(result)
    }

    /// • test, choose • branch
    fn conditional(
        &mut self,
        span: Span,
        test: &'a Expr,
        then: &'a Expr,
        other: &'a Expr,
    ) -> TermId {
        let value = self.expr(test);
        let value = self.step_after(value);
        let test = self.out.prim(test.span, Prim::Test(Truth::NonZero), [value]);
        let choice = Term::If { test, then: self.expr(then), otherwise: self.expr(other) };
        let choice = self.out.term(span, choice);
        self.step_before(choice)
    }

    /// group, bind • body
    fn let_form(&mut self, span: Span, bindings: &'a [(Name, Expr)], body: &'a Expr) -> TermId {
        let values: Vec<_> = bindings.iter().map(|(name, value)| self.named(name, value)).collect();
        let vars = self.enter(bindings.iter().map(|(name, _)| name), Builder::variable);
        let body = self.body(body);
        self.group(span, vars.into_iter().zip(values).collect(), body)
    }

    fn procedure(&mut self, span: Span, name: Option<&Name>, procedure: &'a Procedure) -> TermId {
        self.proc_depth += 1;
        let params = self.parameters(&procedure.formals);
        let body = self.body(&procedure.body);
        self.proc_depth -= 1;
        let (role, name) = (LambdaRole::Procedure, name.map(|name| self.out.symbol(&name.text)));
        self.out.term(span, Term::Proc(ProcTerm { params, variadic: false, body, role, name }))
    }

    /// • operator, check, group, bind; the last • is at the start of the body.
    fn call(&mut self, span: Span, operator: &'a Expr, operands: &'a [Expr]) -> TermId {
        let mut procedure = self.expr(operator);
        if self.profile.checks == Checks::BeforeOperands && !self.is_procedure(operator) {
            procedure = self.out.prim(operator.span, Prim::RequireProc, [procedure]);
        }
        let operands = self.arguments(operands);
        if !self.profile.is_concurrent() {
            return self.out.term(span, Term::Call { operator: procedure, operands });
        }
        let var = self.out.temporary("procedure");
        let operator = self.out.term(operator.span, Term::Var(var));
        let body = self.apply(span, operands, |operands| Term::Call { operator, operands });
        let call = self.out.term(span, Term::Let { bindings: vec![(var, procedure)], body });
        self.step_before(call)
    }

    /// • e, or with several: • a • b •
    fn block(&mut self, span: Span, statements: &'a [Expr]) -> TermId {
        let mut steps = Vec::new();
        for statement in statements {
            let step = self.expr(statement);
            steps.push(if statements.len() > 1 { self.step_after(step) } else { step });
        }
        let block = self.out.seq(span, steps);
        self.step_before(block)
    }

    /// • body
    fn catch(&mut self, span: Span, handlers: &'a [(Name, Procedure)], body: &'a Expr) -> TermId {
        let handler = |(name, handler): &'a (Name, Procedure)| HandlerTerm {
            label: Label::Named(self.out.symbol(&name.text)),
            params: self.parameters(&handler.formals),
            body: self.body(&handler.body),
        };
        let handlers = handlers.iter().map(handler).collect();
        let body = self.expr(body);
        let catch = self.out.term(span, Term::Try { body, handlers });
        self.step_before(catch)
    }

    /// Find the handler, group, cancel; the • is at the start of the handler's body.
    fn throw(&mut self, span: Span, name: &Name, operands: &'a [Expr]) -> TermId {
        let label = Label::Named(self.out.symbol(&name.text));
        let find = self.out.term(name.span, Term::FindHandler(label));
        let operands = self.arguments(operands);
        let raise = self.apply(span, operands, |operands| Term::Raise(label, operands));
        self.out.seq(span, [find, raise])
    }

    /// A closed group of one •
    fn atomic(&mut self, span: Span, inside: &'a Expr) -> TermId {
        let inside = self.expr(inside);
        if !self.profile.is_concurrent() {
            return inside;
        }
        let var = self.out.temporary("result");
        let (kind, body) = (GroupKind::Closed, self.out.term(span, Term::Var(var)));
        let group = self.out.term(span, Term::Group { kind, bindings: vec![(var, inside)], body });
        self.step_after(group)
    }

    /// Runs `operands` as the language does, and then an operation on their values.
    fn apply(
        &mut self,
        span: Span,
        operands: Vec<TermId>,
        operation: impl FnOnce(Vec<TermId>) -> Term,
    ) -> TermId {
        if !self.profile.is_concurrent() {
            return self.out.term(span, operation(operands));
        }
        let bindings: Vec<_> = (1..)
            .zip(operands)
            .map(|(place, operand)| (self.out.temporary(&format!("operand{place}")), operand))
            .collect();
        let values = bindings.iter().map(|&(var, _)| self.out.term(span, Term::Var(var))).collect();
        let body = self.out.term(span, operation(values));
        self.group(span, bindings, body)
    }

    /// An open group has a • before each turn and two at its end. The scheduler ticks after each
    /// turn, which leaves one before the first and one after the last.
    fn group(&mut self, span: Span, bindings: Vec<(VarId, TermId)>, body: TermId) -> TermId {
        match self.profile.operands {
            Operands::InOrder => self.out.term(span, Term::Let { bindings, body }),
            Operands::ClosedGroups => {
                self.out.term(span, Term::Group { kind: GroupKind::Closed, bindings, body })
            }
            Operands::OpenGroups => {
                let (kind, body) = (GroupKind::Open, self.step_before(body));
                let group = self.out.term(span, Term::Group { kind, bindings, body });
                self.step_before(group)
            }
        }
    }

    /// • body, which ends the scope that the latest `enter` began.
    fn body(&mut self, body: &'a Expr) -> TermId {
        let body = self.expr(body);
        self.scope.leave();
        self.step_before(body)
    }

    fn step_before(&mut self, term: TermId) -> TermId {
        self.out.tick_before(self.profile.is_concurrent().into(), term)
    }

    fn step_after(&mut self, term: TermId) -> TermId {
        self.out.tick_after(self.profile.is_concurrent().into(), term)
    }
}
