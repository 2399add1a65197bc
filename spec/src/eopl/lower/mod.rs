//! Lowers a tree to terms, settling all that the profile decides.

mod variables;

use super::ast::{Expr, Kind, Name, Primitive, Procedure, Side};
use super::parse::parse_from;
use super::{LetrecNames, Operator, Passing, Printable, Profile, Spawned, Wording, expand};
use crate::core::{
    Constant, GlobalId, Label, LambdaRole, Notation, NumberPrim, Prim, Program, SchemePrim, Truth,
};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::with_stack;
use crate::lower::{Builder, HandlerTerm, ProcTerm, Term, TermId, VarId};
use crate::syntax::Scope;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::sync::Arc;
use variables::Meaning;

/// The core of a program. A syntax error is in [`Program::syntax_error`].
pub fn lower(profile: &Profile, source: &str) -> Program {
    lower_from(profile, source, 0)
}

/// The core of the program that follows the byte `start` of `source`.
pub(crate) fn lower_from(profile: &Profile, source: &str, start: usize) -> Program {
    let mut out = Builder::new(Notation::Brackets);
    out.program.slice = profile.slice;
    let parsed = parse_from(profile, source, start).map_err(|error| error.diagnostic);
    let lowered = parsed.and_then(|program| {
        out.program.wording = Some(Arc::new(Wording::of(profile, &program)));
        let program = expand(profile, program)?;
        let scope = Scope::new(profile.duplicates);
        let (initial, unbound) = Default::default();
        Lowering { profile, out: &mut out, scope, initial, unbound }.program(&program)
    });
    out.program.syntax_error = lowered.err();
    out.program
}

struct Lowering<'a> {
    profile: &'a Profile,
    out: &'a mut Builder,
    scope: Scope<'a, Meaning>,
    /// The variables of the initial environment that the program mentions.
    initial: BTreeMap<&'a str, VarId>,
    unbound: FxHashMap<&'a str, GlobalId>,
}

impl<'a> Lowering<'a> {
    fn program(mut self, program: &'a Expr) -> Result<(), Diagnostic> {
        let body = self.ticked(program, self.profile.ticks.thread_end);
        let bindings = std::mem::take(&mut self.initial)
            .into_iter()
            .map(|(name, var)| (var, self.integer(program.span, self.profile.environment[name])))
            .collect();
        let main = self.out.term(program.span, Term::Let { bindings, body });
        self.out.add_form(main)
    }

    fn expr(&mut self, expr: &'a Expr) -> TermId {
        with_stack(|| self.form(expr.span, &expr.kind))
    }

    fn form(&mut self, span: Span, kind: &'a Kind) -> TermId {
        let Profile { dummy, ticks, .. } = self.profile;
        let term = match kind {
            Kind::Number(number) => {
                Term::Const(self.out.constant(Constant::Integer(number.clone())))
            }
            Kind::Boolean(boolean) => Term::Const(self.out.constant(Constant::Boolean(*boolean))),
            Kind::Variable(name) => return self.variable(name),
            Kind::Operation { operator, operands } => {
                return self.operation(span, *operator, operands);
            }
            Kind::List { elements, .. } => self.list(elements),
            Kind::If { test, then, otherwise } => Term::If {
                test: self.test(test),
                then: self.expr(then),
                otherwise: self.expr(otherwise),
            },
            Kind::Let { bindings, body } => return self.let_form(span, bindings, body),
            Kind::Proc(procedure) => return self.procedure(span, None, procedure),
            Kind::Call { operator, operands } => self.call(operator, operands),
            Kind::Letrec { procedures, body } => self.letrec(procedures, body),
            Kind::Begin(statements) => return self.begin(span, statements),
            Kind::Set { name, value } => return self.set(span, name, value),
            Kind::SetSide { side, pair, value } => {
                let write = Term::Prim(Prim::PairSet(*side), self.operands([pair, value]));
                let result = if *side == Side::Left { dummy.setleft } else { dummy.setright };
                return self.effect(span, write, result);
            }
            Kind::Try { body, name, handler } => {
                let body = self.ticked(body, ticks.after_try);
                let (params, handler) = self.within([name], handler);
                let handler = HandlerTerm { label: Label::Anonymous, params, body: handler };
                Term::Try { body, handlers: vec![handler] }
            }
            Kind::Raise(value) => Term::Raise(Label::Anonymous, self.operands([value])),
            Kind::Letcc { name, body } => {
                let (vars, body) = self.within([name], body);
                Term::LetCc { var: vars[0], body }
            }
            Kind::Throwcc { continuation, value } => Term::ThrowCc {
                continuation: self.operand(continuation),
                value: self.operand(value),
            },
            Kind::Fork { procedure, argument } => {
                let (procedure, argument) = (self.operand(procedure), self.operand(argument));
                return self.start_thread(span, [procedure, argument], Spawned::Unary);
            }
            Kind::Primitive { primitive, operands } => self.primitive(span, primitive, operands),
            Kind::Derived(_) => unreachable!("derived forms are expanded first"),
        };
        self.out.term(span, term)
    }

    fn operation(&mut self, span: Span, operator: Operator, operands: &'a [Expr]) -> TermId {
        let dummy = &self.profile.dummy;
        let operands = self.operands(operands);
        let (prim, result) = match operator {
            Operator::Subtract => (Prim::Sub, None),
            Operator::Add => (Prim::Add, None),
            Operator::Multiply => (Prim::Mul, None),
            Operator::Add1 => (Prim::Add1, None),
            Operator::Sub1 => (Prim::Sub1, None),
            Operator::IsZero => (Prim::IsZero, None),
            Operator::NewRef => (Prim::NewCell, None),
            Operator::DeRef => (Prim::CellRef, None),
            Operator::SetRef => (Prim::CellSet, Some(dummy.setref)),
            Operator::NewPair => (Prim::NewPair, None),
            Operator::Left => (Prim::PairRef(Side::Left), None),
            Operator::Right => (Prim::PairRef(Side::Right), None),
            Operator::Cons => (Prim::ListCons, None),
            Operator::Car => (Prim::Car, None),
            Operator::Cdr => (Prim::Cdr, None),
            Operator::IsNull => (Prim::IsEmptyList, None),
            Operator::Print => match self.profile.print {
                Printable::Integers => (Prim::PrintInteger, Some(dummy.print)),
                Printable::Any => (Prim::Print, Some(dummy.print)),
            },
            Operator::Mutex => (Prim::NewMutex, None),
            Operator::Signal => (Prim::Signal, Some(dummy.signal)),
            Operator::Wait => return self.effect(span, Term::Wait(operands[0]), dummy.wait),
            Operator::Yield => return self.effect(span, Term::Yield, dummy.r#yield),
            Operator::Spawn => {
                let argument = self.integer(span, dummy.thread_argument);
                return self.start_thread(span, [operands[0], argument], self.profile.spawned);
            }
        };
        match result {
            Some(result) => self.effect(span, Term::Prim(prim, operands), result),
            None => self.out.prim(span, prim, operands),
        }
    }

    /// A message or a kind of value is a symbol, and the first operand.
    fn primitive(&mut self, span: Span, primitive: &Primitive, operands: &'a [Expr]) -> Term {
        let (prim, label) = match primitive {
            Primitive::Quotient => (Prim::Scheme(SchemePrim::Number(NumberPrim::Quotient)), None),
            Primitive::Below => (Prim::Less, None),
            Primitive::Error(message) => (Prim::Refuse, Some(message)),
            Primitive::Wrap(kind) => (Prim::Wrap, Some(kind)),
            Primitive::Unwrap(kind) => (Prim::Unwrap, Some(kind)),
            Primitive::IsWrapped(kind) => (Prim::IsWrapped, Some(kind)),
        };
        let label = label.map(|label| Constant::Symbol(self.out.symbol(label)));
        let label = label.map(|label| self.out.literal(span, label));
        Term::Prim(prim, label.into_iter().chain(self.operands(operands)).collect())
    }

    /// The parent checks for a procedure. The child enters its body without a call's ticks.
    fn start_thread(
        &mut self,
        span: Span,
        [procedure, argument]: [TermId; 2],
        kind: Spawned,
    ) -> TermId {
        let vars = ["procedure", "argument"].map(|name| self.out.temporary(name));
        let [checked, operator] = [vars[0]; 2].map(|var| self.out.term(span, Term::Var(var)));
        let operand = (kind == Spawned::Unary).then(|| {
            let value = self.out.term(span, Term::Var(vars[1]));
            match self.profile.passing {
                Passing::Value => value,
                _ => self.out.prim(span, Prim::NewCell, [value]),
            }
        });
        let call = self.out.term(span, Term::Call { operator, operands: Vec::from_iter(operand) });
        let child = self.out.tick_after(self.profile.ticks.thread_end.into(), call);
        let check = self.out.prim(span, Prim::RequireProc, [checked]);
        let spawn = self.effect(span, Term::Spawn(child), self.profile.dummy.spawn);
        let body = self.out.seq(span, [check, spawn]);
        let bindings = vec![(vars[0], procedure), (vars[1], argument)];
        self.out.term(span, Term::Let { bindings, body })
    }

    /// A list of nothing but number literals has ticks of its own. It is still built each time.
    fn list(&mut self, elements: &'a [Expr]) -> Term {
        let ticks = self.profile.ticks;
        let is_literal = elements.iter().all(|element| matches!(*element.kind, Kind::Number(_)));
        let after = if is_literal { ticks.after_literal_element } else { ticks.after_operand };
        Term::Prim(Prim::List, elements.iter().map(|it| self.ticked(it, after)).collect())
    }

    fn test(&mut self, test: &'a Expr) -> TermId {
        let value = self.ticked(test, self.profile.ticks.after_test);
        match *test.kind {
            _ if self.profile.truth == Truth::NotFalse => value,
            Kind::Boolean(_)
            | Kind::Operation { operator: Operator::IsZero | Operator::IsNull, .. }
                if self.profile.truth != Truth::NonZero =>
            {
                value
            }
            _ => self.out.prim(test.span, Prim::Test(self.profile.truth), [value]),
        }
    }

    fn let_form(&mut self, span: Span, bindings: &'a [(Name, Expr)], body: &'a Expr) -> TermId {
        let values: Vec<TermId> = bindings
            .iter()
            .map(|(name, value)| match &*value.kind {
                Kind::Proc(procedure) => {
                    let procedure =
                        with_stack(|| self.procedure(value.span, Some(name), procedure));
                    self.out.tick_after(self.profile.ticks.after_operand.into(), procedure)
                }
                _ => self.operand(value),
            })
            .collect();
        let (vars, body) = self.within(bindings.iter().map(|(name, _)| name), body);
        let body = self.out.tick_before(self.entry_ticks(vars.len()), body);
        let form = self
            .out
            .term(span, Term::Let { bindings: vars.into_iter().zip(values).collect(), body });
        self.out.tick_before(self.profile.ticks.before_let.into(), form)
    }

    fn letrec(&mut self, procedures: &'a [(Name, Procedure)], body: &'a Expr) -> Term {
        let meaning = match self.profile.letrec_names {
            LetrecNames::FreshLocation => Meaning::Fresh,
            LetrecNames::Assignable => Meaning::Variable,
        };
        let vars = self.enter(procedures.iter().map(|(name, _)| name), Builder::variable, meaning);
        let procs = procedures.iter().map(|(name, procedure)| {
            self.procedure(name.span.to(procedure.body.span), Some(name), procedure)
        });
        let procs = vars.into_iter().zip(procs).collect();
        let body = self.expr(body);
        self.scope.leave();
        Term::LetRec { procs, body: self.out.tick_before(self.entry_ticks(0), body) }
    }

    fn procedure(&mut self, span: Span, name: Option<&Name>, procedure: &'a Procedure) -> TermId {
        let params = match self.profile.passing {
            Passing::Value => self.enter(&procedure.params, Builder::variable, Meaning::Variable),
            Passing::Reference => self.enter(&procedure.params, Builder::alias, Meaning::Variable),
            Passing::Need => self.enter(&procedure.params, Builder::alias, Meaning::Lazy),
        };
        let body = self.expr(&procedure.body);
        self.scope.leave();
        let name = name.map(|name| self.out.symbol(&name.text));
        let role = if span == Span::LIBRARY { LambdaRole::Library } else { LambdaRole::Procedure };
        self.out.term(span, Term::Proc(ProcTerm { params, variadic: false, body, role, name }))
    }

    /// The ticks before the body are paid here, after the last part, since a new thread skips them.
    fn call(&mut self, operator: &'a Expr, operands: &'a [Expr]) -> Term {
        let mut parts = vec![self.expr(operator)];
        parts.extend(operands.iter().map(|operand| self.argument(operand)));
        for (index, part) in parts.iter_mut().enumerate() {
            let entry = if index == operands.len() { self.entry_ticks(index) } else { 0 };
            *part = self.out.tick_after(u32::from(self.profile.ticks.after_operand) + entry, *part);
        }
        Term::Call { operator: parts.remove(0), operands: parts }
    }

    fn begin(&mut self, span: Span, statements: &'a [Expr]) -> TermId {
        let ticks = &self.profile.ticks;
        let mut steps = Vec::new();
        for (index, statement) in statements.iter().enumerate() {
            steps.push(if index + 1 < statements.len() {
                let step = self.ticked(statement, ticks.after_statement);
                self.out.tick_before(ticks.before_statement.into(), step)
            } else {
                self.ticked(statement, ticks.after_last_statement)
            });
        }
        self.out.seq(span, steps)
    }

    /// The ticks between having the values of `count` variables and starting the body.
    fn entry_ticks(&self, count: usize) -> u32 {
        let ticks = &self.profile.ticks;
        u32::from(ticks.per_binding) * count as u32 + u32::from(ticks.before_body)
    }

    fn operands(&mut self, operands: impl IntoIterator<Item = &'a Expr>) -> Vec<TermId> {
        operands.into_iter().map(|operand| self.operand(operand)).collect()
    }

    fn operand(&mut self, operand: &'a Expr) -> TermId {
        self.ticked(operand, self.profile.ticks.after_operand)
    }

    fn ticked(&mut self, expr: &'a Expr, count: u8) -> TermId {
        let term = self.expr(expr);
        self.out.tick_after(count.into(), term)
    }

    /// An operation that is there for its effect, and then its dummy value.
    fn effect(&mut self, span: Span, operation: Term, result: i64) -> TermId {
        let steps = [self.out.term(span, operation), self.integer(span, result)];
        self.out.seq(span, steps)
    }

    fn integer(&mut self, span: Span, value: i64) -> TermId {
        self.out.literal(span, Constant::Integer(value.into()))
    }
}
