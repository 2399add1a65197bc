//! The compiler: one pass over each procedure's body, which tells every expression where its value
//! is to go.
//!
//! Slots are handed out like a stack. A variable never changes, so binding one to another takes no
//! instruction. An expression writes its destination last of all, so that slot may still be in use
//! while it runs.

mod assembler;
mod call;
mod control;
mod known;
mod primitive;

use crate::code::{Code, Origin, Procedure};
use crate::instruction::{Branch, List, Move, Op, Pc, Slot, Source};
use assembler::{Assembler, Guarded, Mark};
use call::Loop;
use known::Known;
use konform_runtime::{Runtime, Value, fast};
use konform_spec::core::{Address, Expr, ExprId, ExprList, Id, LambdaId, LambdaRole, Program, Run};
use konform_spec::limits::with_stack;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Where a top-level form begins. If it has no code yet, it is compiled now, and the first time so
/// are all the program's forms, since each may call the procedures of any other.
pub(crate) fn form(rt: &Runtime, code: &mut Code, form: ExprId) -> Pc {
    if !code.forms.contains_key(&form) {
        let whole = if code.forms.is_empty() { &rt.program.forms[..] } else { &[] };
        let mut compiler = Compiler::new(rt, code, whole);
        for (position, &form) in whole.iter().enumerate() {
            compiler.top_level(form, Some(position));
        }
        if !compiler.out.code.forms.contains_key(&form) {
            compiler.top_level(form, None);
        }
        compiler.out.link();
    }
    code.forms[&form]
}

struct Compiler<'c, 'p> {
    rt: &'c Runtime<'p>,
    program: &'p Program,
    out: Assembler<'c>,
    known: Known<'p>,
    /// Whether to take no shortcuts, so that a trace shows each step that the other engines take.
    is_plain: bool,
    /// The position of the top-level form that is being compiled, among the program's.
    position: Option<usize>,
    /// The lambdas whose bodies are still to be compiled, with the variables that each captures.
    pending: Vec<(LambdaId, Rc<[Variable]>)>,
    entries: BTreeMap<LambdaId, Mark>,
    /// The variables in scope, and where each rib of them begins.
    variables: Vec<Variable>,
    ribs: Vec<usize>,
    loops: Vec<Loop>,
    /// The first slot that is not in use.
    top: Slot,
    guard: Guarded,
    /// The expression that is being compiled.
    site: ExprId,
}

#[derive(Clone, Copy)]
enum Variable {
    /// Where its value is, and its lambda if it is known to be a closure.
    Value(Source, Option<LambdaId>),
    /// The name of a loop, which is only ever called. This is its position in [`Compiler::loops`].
    Loop(usize),
}

/// What is to be done with an expression's value.
#[derive(Clone, Copy)]
enum Destination {
    Return,
    /// It goes in a slot that is no higher than the top.
    Slot(Slot),
    Nowhere,
    /// Jump to the mark if its truth is this, and otherwise go on.
    Test(bool, Mark),
}

impl<'c, 'p> Compiler<'c, 'p> {
    fn new(rt: &'c Runtime<'p>, code: &'c mut Code, forms: &[ExprId]) -> Self {
        let is_plain = rt.is_traced();
        Self {
            rt,
            program: rt.program,
            out: Assembler::new(code, is_plain),
            known: Known::new(rt.program, forms),
            is_plain,
            position: None,
            pending: Vec::new(),
            entries: BTreeMap::new(),
            variables: Vec::new(),
            ribs: Vec::new(),
            loops: Vec::new(),
            top: Slot::FIRST,
            guard: None,
            site: ExprId::at(0),
        }
    }

    fn top_level(&mut self, form: ExprId, position: Option<usize>) {
        self.position = position;
        self.out.code.forms.insert(form, self.out.code.end());
        self.body(form, &[], 0);
        while let Some((id, captured)) = self.pending.pop() {
            let (lambda, entry) = (&self.program[id], self.entry(id));
            let is_direct = !lambda.variadic && lambda.role != LambdaRole::Library;
            let count = if is_direct { lambda.params.len() as u32 } else { Procedure::INDIRECT };
            let procedure = Procedure { entry: self.out.code.end(), count };
            let procedures = &mut self.out.code.procedures;
            procedures.resize(procedures.len().max(id.index() + 1), procedure);
            procedures[id.index()] = procedure;
            self.out.place(entry);
            self.body(lambda.body, &captured, lambda.params.len());
        }
    }

    fn body(&mut self, body: ExprId, captured: &[Variable], params: usize) {
        self.top = Slot::FIRST;
        self.variables.clear();
        self.ribs.clear();
        self.bind(captured.iter().copied());
        self.bind_slots(params);
        self.wait(Slot::RETURN);
        self.expr(body, Destination::Return);
        self.out.end_procedure(captured.len(), params);
    }

    /// Where a lambda's code begins.
    fn entry(&mut self, lambda: LambdaId) -> Mark {
        *self.entries.entry(lambda).or_insert_with(|| self.out.mark())
    }

    fn expr(&mut self, expr: ExprId, destination: Destination) {
        let site = std::mem::replace(&mut self.site, expr);
        self.scoped(|this| with_stack(|| this.form(expr, destination)));
        self.site = site;
    }

    /// Frees the slots and the variables that `inside` takes.
    fn scoped(&mut self, inside: impl FnOnce(&mut Self)) {
        let (top, variables, ribs) = (self.top, self.variables.len(), self.ribs.len());
        inside(self);
        self.top = top;
        self.variables.truncate(variables);
        self.ribs.truncate(ribs);
    }

    fn form(&mut self, expr: ExprId, destination: Destination) {
        match self.program[expr] {
            Expr::Const(_) | Expr::Local(_) | Expr::Sibling { .. } => {
                let source = self.operand(expr);
                self.deliver(source, destination);
            }
            Expr::Global(global) => self.computed(destination, |this, to| {
                this.emit(Op::Global { to, global }, []);
                this.out.write(to);
            }),
            Expr::Proc { lambda, captures } => self.computed(destination, |this, to| {
                this.close(Run::new(lambda.index()..lambda.index() + 1), captures, to);
            }),
            Expr::LetRec { lambdas, captures, body } => {
                if !self.is_plain && self.known.is_loop(expr) {
                    return self.inline_loop(lambdas.get(0), captures, body, destination);
                }
                let of = self.top;
                self.close(lambdas, captures, of);
                self.claim(1);
                self.bind(lambdas.iter().enumerate().map(|(index, lambda)| {
                    let source =
                        if index == 0 { Source::Slot(of) } else { Source::Sibling { of, lambda } };
                    Variable::Value(source, Some(lambda))
                }));
                self.expr(body, destination);
            }
            Expr::Let { inits, body } => {
                let variables = self.values(inits);
                if self.is_plain {
                    self.emit(Op::Bind, []);
                }
                self.bind(variables);
                self.expr(body, destination);
            }
            Expr::If { test, then, otherwise } => self.choose(test, then, otherwise, destination),
            Expr::Seq(steps) => {
                for (index, step) in steps.iter().enumerate() {
                    let is_last = index + 1 == steps.len();
                    self.expr(step, if is_last { destination } else { Destination::Nowhere });
                }
            }
            Expr::Call(parts) => self.call(parts, destination),
            Expr::Prim { prim, operands } => self.primitive(prim, operands, destination),
            Expr::LetCc { body } => self.capture(body, destination),
            Expr::ThrowCc(operands) => self.throw(operands),
            Expr::Try { body, handlers } => self.guarded(body, handlers, destination),
            Expr::Raise { label, operands } => self.raise(label, operands),
            Expr::FindHandler(label) => self.pause(Op::FindHandler { label }, None, destination),
            Expr::Tick { count, body } => self.ticked(count, body, destination),
            Expr::Spawn { body } => self.spawn(body, destination),
            Expr::Yield => self.pause(Op::Yield, None, destination),
            Expr::Wait(mutex) => {
                let source = self.operand(mutex);
                let a = self.in_slot(source);
                self.pause(Op::Wait { a }, Some(a), destination);
            }
            Expr::Group { kind, inits, body } => self.group(kind, inits, body, destination),
        }
    }

    fn choose(&mut self, test: ExprId, then: ExprId, otherwise: ExprId, destination: Destination) {
        let (other, join) = (self.out.mark(), self.out.mark());
        let truth = |branch: ExprId| match self.program[branch] {
            Expr::Const(constant) => Some(self.rt.constant(constant).is_true()),
            _ => None,
        };
        // In an `and` or an `or` that is itself tested, the first part jumps straight to the outcome.
        let settled = match (truth(then), truth(otherwise)) {
            (Some(truth), _) => Some((true, truth, otherwise)),
            (_, truth) => truth.map(|truth| (false, truth, then)),
        };
        if let (Destination::Test(when, target), Some((side, truth, rest))) = (destination, settled)
        {
            self.expr(test, Destination::Test(side, if truth == when { target } else { join }));
            self.expr(rest, destination);
            return self.out.place(join);
        }
        if self.is_plain {
            self.scoped(|this| {
                let source = this.operand(test);
                this.deliver(source, Destination::Test(false, other));
            });
        } else {
            self.expr(test, Destination::Test(false, other));
        }
        self.expr(then, destination);
        self.jump(join);
        self.out.place(other);
        self.expr(otherwise, destination);
        if !matches!(destination, Destination::Return) {
            self.out.place(join);
        }
    }

    /// Makes the closures of `lambdas`, and leaves their bodies for later.
    fn close(&mut self, lambdas: Run<LambdaId>, captures: ExprList, to: Slot) {
        let sources: Vec<Source> = captures.iter().map(|it| self.operand(it)).collect();
        let inside = (0..).zip(captures.iter());
        let inside: Rc<[Variable]> =
            inside.map(|(at, it)| Variable::Value(Source::Captured(at), self.lambda(it))).collect();
        self.pending.extend(lambdas.iter().rev().map(|lambda| (lambda, inside.clone())));
        let (lambda, count) = (lambdas.get(0), lambdas.len() as u32);
        let captures = self.list(&sources);
        self.emit(Op::Close { to, lambda, count, captures }, sources);
        self.wait(to);
    }

    /// The variable that an expression is, if it is one. A constant counts as one.
    fn variable(&self, expr: ExprId) -> Option<Variable> {
        self.variable_under(0, expr)
    }

    /// The same for an expression that has `ribs` more ribs around it. Their variables are left out.
    fn variable_under(&self, ribs: u32, expr: ExprId) -> Option<Variable> {
        match self.program[expr] {
            Expr::Const(constant) => Some(Variable::Value(Source::Constant(constant), None)),
            Expr::Local(Address { depth, index }) => {
                let rib = self.ribs[self.ribs.len() - 1 - depth.checked_sub(ribs)? as usize];
                Some(self.variables[rib + index as usize])
            }
            Expr::Sibling { lambda, .. } => {
                let own =
                    Variable::Value(Source::Sibling { of: Slot::CLOSURE, lambda }, Some(lambda));
                Some(
                    self.loops
                        .iter()
                        .rposition(|it| it.lambda == lambda)
                        .map_or(own, Variable::Loop),
                )
            }
            _ => None,
        }
    }

    /// The lambda whose closure an expression is known to give.
    fn lambda(&self, expr: ExprId) -> Option<LambdaId> {
        match (self.program[expr], self.variable(expr)) {
            (Expr::Proc { lambda, .. }, _) => Some(lambda),
            (_, Some(Variable::Value(_, lambda))) => lambda,
            _ => None,
        }
    }

    /// Evaluates an expression, into a new slot unless its value can be found where it is.
    fn operand(&mut self, expr: ExprId) -> Source {
        if let Expr::Tick { count, body } = self.program[expr] {
            let source = with_stack(|| self.operand(body));
            let site = std::mem::replace(&mut self.site, expr);
            self.ticks(count);
            self.site = site;
            return source;
        }
        match self.variable(expr) {
            Some(Variable::Value(source, _)) => source,
            Some(Variable::Loop(_)) => unreachable!("a loop is only ever called"),
            None => {
                self.expr(expr, Destination::Slot(self.top));
                Source::Slot(self.claim(1))
            }
        }
    }

    /// Evaluates expressions as the values of new variables.
    fn values(&mut self, exprs: ExprList) -> Vec<Variable> {
        exprs.iter().map(|expr| Variable::Value(self.operand(expr), self.lambda(expr))).collect()
    }

    /// Adds a rib.
    fn bind(&mut self, variables: impl IntoIterator<Item = Variable>) {
        self.ribs.push(self.variables.len());
        self.variables.extend(variables);
    }

    /// Adds a rib of new slots, and gives the first.
    fn bind_slots(&mut self, count: usize) -> Slot {
        let first = self.claim(count);
        self.bind((0..count).map(|index| Variable::Value(Source::Slot(first + index), None)));
        first
    }

    /// Takes some slots, and gives the first.
    fn claim(&mut self, count: usize) -> Slot {
        let first = self.top;
        self.top = first + count;
        self.out.code.largest_frame = self.out.code.largest_frame.max(self.top.index());
        first
    }

    /// A slot that holds the value, which is a new one if need be.
    fn in_slot(&mut self, source: Source) -> Slot {
        if let Source::Slot(slot) = source {
            return slot;
        }
        self.load(self.top, source);
        self.claim(1)
    }

    fn load(&mut self, to: Slot, source: Source) {
        let op = match source {
            Source::Slot(from) if from == to => return,
            Source::Slot(from) => Op::Move(Move { to, from }),
            _ if let Some(value) = self.immediate(source) => Op::Immediate { to, value },
            Source::Constant(constant) => Op::Constant { to, constant },
            Source::Captured(index) => Op::Captured { to, index },
            Source::Sibling { of, lambda } => Op::Sibling { to, of, lambda },
        };
        self.emit(op, [source]);
        self.out.write(to);
    }

    /// The value of a constant that has no record.
    fn immediate(&self, source: Source) -> Option<Value> {
        let Source::Constant(constant) = source else { return None };
        Some(self.rt.constant(constant)).filter(|&value| fast::is_immediate(value))
    }

    /// Sends a value that is at hand to its destination.
    fn deliver(&mut self, source: Source, destination: Destination) {
        match destination {
            Destination::Return if let Some(value) = self.immediate(source) => {
                self.deliver_immediate(value, destination);
            }
            Destination::Return => {
                let a = self.in_slot(source);
                self.emit(Op::Return { a }, [Source::Slot(a)]);
                self.out.end();
            }
            Destination::Slot(to) => self.load(to, source),
            Destination::Nowhere => {}
            Destination::Test(when, target) => {
                let (a, value) = (self.in_slot(source), Value::boolean(false));
                let branch = Branch { when: !when, target: target.unlinked() };
                self.emit(Op::IfIs { a, branch, value }, [Source::Slot(a)]);
                self.out.may_jump(target);
            }
        }
    }

    fn deliver_immediate(&mut self, value: Value, destination: Destination) {
        match destination {
            Destination::Return => {
                self.emit(Op::ReturnImmediate { value }, []);
                self.out.end();
            }
            Destination::Slot(to) => {
                self.emit(Op::Immediate { to, value }, []);
                self.out.write(to);
            }
            Destination::Test(when, target) if when == value.is_true() => self.jump(target),
            Destination::Test(..) | Destination::Nowhere => {}
        }
    }

    /// Has `compute` put a value in a slot, and sends it on from there.
    fn computed(&mut self, destination: Destination, compute: impl FnOnce(&mut Self, Slot)) {
        let to = if let Destination::Slot(to) = destination { to } else { self.top };
        compute(self, to);
        self.deliver(Source::Slot(to), destination);
    }

    /// Jumps, unless control cannot come here.
    fn jump(&mut self, target: Mark) {
        if self.out.falls_through() {
            self.emit(Op::Jump { target: target.unlinked() }, []);
            self.out.may_jump(target);
            self.out.end();
        }
    }

    fn wait(&mut self, hole: Slot) {
        self.out.wait(hole, self.guard);
    }

    fn emit(&mut self, op: Op, reads: impl IntoIterator<Item = Source>) {
        self.out.emit(op, Origin { site: Some(self.site), primitive: None });
        reads.into_iter().for_each(|source| self.out.read(source));
    }

    fn list(&mut self, sources: &[Source]) -> List {
        List::append(&mut self.out.code.sources, sources.iter().copied())
    }
}
