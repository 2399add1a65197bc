//! Finds, for each form of the core, the phrase that a person would have written.

use super::syntax::{Phrase, Procedure, ticked, ticks};
use super::{ELLIPSIS, Printer, Sketch};
use crate::core::{
    Address, ConstId, Constant, Expr, ExprId, GroupKind, HandlerId, Label, LambdaId, LambdaRole,
    Prim, Program, Run, Symbol,
};
use crate::language::Family;
use crate::limits::with_stack;
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::rc::Rc;

/// One attempt to write a sketch, down to a given depth.
pub(super) struct Writer<'a> {
    pub printer: &'a Printer<'a>,
    pub program: &'a Program,
    constant: &'a dyn Fn(ConstId) -> String,
    /// How many more levels may be written.
    depth: usize,
    /// How many neighbours, such as operands, may be written.
    breadth: usize,
    /// How many more forms could fit. Each takes at least one character.
    room: usize,
    /// What each temporary stands for.
    temporaries: FxHashMap<Symbol, Sketch>,
    /// The values that have been substituted for the free variables of the procedure at hand.
    captured: Vec<Option<Rc<str>>>,
}

impl<'a> Writer<'a> {
    pub fn new(
        printer: &'a Printer<'a>,
        constant: &'a dyn Fn(ConstId) -> String,
        depth: usize,
        room: usize,
    ) -> Self {
        let (temporaries, captured) = Default::default();
        let (program, breadth) = (printer.program, 3 * depth + 1);
        Self { printer, program, constant, depth, breadth, room, temporaries, captured }
    }

    /// The form that a step works on, which is written even if it is scaffolding.
    pub fn outermost(&mut self, sketch: &Sketch) -> String {
        match sketch {
            _ if let Some(written) = self.as_written(sketch) => written,
            _ if self.binds_helpers(sketch) => self.inner(sketch),
            Sketch::Text(site) if self.printer.is_address_of_variable(*site) => {
                format!("&{}", self.variable_name(*site))
            }
            _ if let Some(Expr::Seq(parts)) = self.expr(sketch) => {
                self.sequence(self.parts_of(sketch, 0..parts.len()), true)
            }
            _ => self.write(sketch),
        }
    }

    /// A part of a form, without its scaffolding.
    pub fn inner(&mut self, sketch: &Sketch) -> String {
        let mut sketch = sketch.clone();
        while let Some(inside) = self.unwrapped(&sketch) {
            sketch = inside;
        }
        with_stack(|| self.write(&sketch))
    }

    fn write(&mut self, sketch: &Sketch) -> String {
        match sketch {
            Sketch::Hole => "□".into(),
            Sketch::Value(value) => value.to_string(),
            Sketch::Elided => ELLIPSIS.into(),
            Sketch::Ticks(count) => format!("{}□", ticks(*count)),
            _ if let Some(written) = self.as_written(sketch) => written,
            Sketch::If(branches) if let Some(written) = self.choice_as_written(branches) => written,
            Sketch::If(branches) => self.phrase(|it| it.choice(&Sketch::Hole, branches)),
            Sketch::Seq(rest) => {
                self.sequence([Sketch::Hole].iter().chain(&**rest).cloned().collect(), true)
            }
            Sketch::Try(handlers, bodies) => {
                self.phrase(|it| it.handled(&Sketch::Hole, *handlers, bodies))
            }
            Sketch::Text(site) | Sketch::Form(site, _) => self.form(*site, sketch),
        }
    }

    fn form(&mut self, site: ExprId, form: &Sketch) -> String {
        let program = self.program;
        let part = |index| form.part(program, index);
        let all = 0..program.parts(site).len();
        match program[site] {
            Expr::Const(constant) => match (&program[constant], &program.wording) {
                (Constant::Boolean(truth), Some(wording)) => wording.boolean(*truth),
                _ => (self.constant)(constant),
            },
            Expr::Local(_) | Expr::Sibling { .. } | Expr::Global(_) => self.variable(site),
            Expr::Proc { lambda, captures } => self.phrase(|it| {
                let procedure = it.procedure(lambda, form, captures.len());
                match program[lambda].role {
                    LambdaRole::Thunk => Phrase::Operation("delay", vec![procedure.body]),
                    _ => Phrase::Proc(procedure),
                }
            }),
            Expr::LetRec { lambdas, captures, .. } => self.phrase(|it| Phrase::LetRec {
                procedures: (it.names(program.names(site)).into_iter().zip(lambdas.iter()))
                    .map(|(name, lambda)| (name, it.procedure(lambda, form, captures.len())))
                    .collect(),
                body: it.inner(&part(captures.len())),
            }),
            Expr::Let { inits, .. } | Expr::Group { inits, .. } if self.binds_temporaries(site) => {
                self.with_temporaries(site, form, inits.len())
            }
            Expr::Let { inits, .. } | Expr::Group { inits, .. } => self.phrase(|it| Phrase::Let {
                bindings: it.some_of(
                    form,
                    0..inits.len(),
                    |it, index| {
                        let write =
                            if it.gives_cell(inits.get(index)) { Self::write } else { Self::inner };
                        (it.name(program.names(site)[index]), write(it, &part(index)))
                    },
                    (ELLIPSIS.into(), ELLIPSIS.into()),
                ),
                body: it.inner(&part(inits.len())),
            }),
            Expr::If { .. } if self.is_or(site) => self.operation("or", [part(0), part(2)]),
            Expr::If { .. } => self.phrase(|it| it.choice(&part(0), &[part(1), part(2)])),
            Expr::Seq(_) => self.sequence(self.parts_of(form, all), false),
            Expr::Call(_) => self.phrase(|it| Phrase::Call(it.operands(form, all))),
            Expr::Prim { prim, .. } => self.primitive(site, prim, form),
            Expr::LetCc { .. } => self.phrase(|it| Phrase::LetCc {
                name: it.name(program.names(site)[0]),
                body: it.inner(&part(0)),
            }),
            Expr::ThrowCc(_) => self.phrase(|it| Phrase::ThrowCc(it.operands(form, all))),
            Expr::Try { handlers, .. } => {
                self.phrase(|it| it.handled(&part(0), handlers, &it.parts_of(form, 1..all.end)))
            }
            Expr::Raise { label, .. } => self.phrase(|it| Phrase::Raise {
                label: it.label(label),
                operands: it.operands(form, all),
            }),
            Expr::FindHandler(label) => format!("find {}", self.label(label)),
            Expr::Tick { count, .. } if self.is_bare_tick(form) => ticks(count.into()),
            Expr::Tick { count, .. } => ticked(count.into(), &self.inner(&part(0))),
            Expr::Spawn { .. } => self.operation("spawn", [part(0)]),
            Expr::Yield => self.operation("yield", []),
            Expr::Wait(_) => self.operation("wait", [part(0)]),
        }
    }

    fn primitive(&mut self, site: ExprId, prim: Prim, form: &Sketch) -> String {
        let program = self.program;
        let part = |index| form.part(program, index);
        let awaits_cell = || matches!(part(0), Sketch::Hole);
        let name = match prim {
            Prim::CellRef if self.printer.is_implicit(site) && !awaits_cell() => {
                return self.variable_name(site);
            }
            Prim::CellSet if self.printer.is_implicit(site) => {
                let place = if awaits_cell() { "□".into() } else { self.variable_name(site) };
                return self.phrase(|it| Phrase::Write("set", place, it.inner(&part(1))));
            }
            Prim::Define(global) | Prim::SetGlobal(global) => {
                let place = program.global_name(global).into();
                return self.phrase(|it| Phrase::Write(prim.name(), place, it.inner(&part(0))));
            }
            Prim::PairSet(_) => {
                return self.phrase(|it| {
                    Phrase::Write(prim.name(), it.inner(&part(0)), it.inner(&part(1)))
                });
            }
            Prim::Test(_) => "true?",
            Prim::RequireProc => "check-proc",
            _ => prim.name(),
        };
        self.phrase(|it| Phrase::Operation(name, it.operands(form, 0..program.parts(site).len())))
    }

    /// A form that binds temporaries is written as its body, with their right sides in their places.
    fn with_temporaries(&mut self, site: ExprId, form: &Sketch, count: usize) -> String {
        let (inits, body) = (self.parts_of(form, 0..count), form.part(self.program, count));
        match (self.program[site], self.printer.family, self.expr(&body)) {
            (_, Family::Eopl, _) if self.is_spawn(site) && !matches!(inits[1], Sketch::Hole) => {
                self.operation("spawn", [inits[0].clone()])
            }
            (_, Family::Eopl, _) => self.operation("fork", [inits[0].clone(), inits[1].clone()]),
            (_, Family::Scheme, Some(Expr::If { .. })) => {
                self.operation("or", [inits[0].clone(), body.part(self.program, 2)])
            }
            (Expr::Group { kind: GroupKind::Closed, body, .. }, ..)
                if matches!(self.program[body], Expr::Local(_)) =>
            {
                self.nested(|it| format!("atomic {}", it.inner(&inits[0])))
            }
            _ => {
                self.temporaries.extend(self.program.names(site).iter().copied().zip(inits));
                self.inner(&self.after_ticks(body))
            }
        }
    }

    /// Ticks that come before an expression need no `begin`: they are written `•; e`.
    fn sequence(&mut self, parts: Vec<Sketch>, is_outermost: bool) -> String {
        let parts = self.statements(parts, is_outermost);
        let write = |it: &mut Self, part: &Sketch| match it.is_check(part) {
            true => it.write(part),
            false => it.inner(part),
        };
        match &parts[..] {
            [ticks @ .., _] if ticks.iter().all(|tick| self.is_bare_tick(tick)) => {
                parts.iter().map(|part| write(self, part)).collect::<Vec<_>>().join("; ")
            }
            _ => self.phrase(|it| {
                let shown = parts.len().min(it.breadth);
                let more = (shown < parts.len()).then(|| ELLIPSIS.to_owned());
                Phrase::Seq(parts[..shown].iter().map(|part| write(it, part)).chain(more).collect())
            }),
        }
    }

    fn choice(&mut self, test: &Sketch, [then, otherwise]: &[Sketch; 2]) -> Phrase {
        let (test, then) = (self.inner(test), self.inner(then));
        let otherwise = (!self.is_nothing(otherwise)).then(|| self.inner(otherwise));
        Phrase::If { test, then, otherwise }
    }

    fn handled(&mut self, body: &Sketch, handlers: Run<HandlerId>, bodies: &[Sketch]) -> Phrase {
        let body = self.inner(body);
        let handlers = handlers.iter().zip(bodies).take(self.room + 1).map(|(handler, body)| {
            let handler = &self.program[handler];
            let (params, body) = (self.names(&handler.params), self.inner(body));
            (self.label(handler.label), Procedure { params, variadic: false, body })
        });
        Phrase::Try { body, handlers: handlers.collect() }
    }

    /// A lambda, which captures the first `captures` parts of `form`.
    fn procedure(&mut self, lambda: LambdaId, form: &Sketch, captures: usize) -> Procedure {
        let captured = (0..captures).map(|index| match form.part(self.program, index) {
            Sketch::Value(value) => Some(value),
            variable => self.substituted(variable.site()?),
        });
        let captured = captured.collect();
        let outer = std::mem::replace(&mut self.captured, captured);
        let lambda = &self.program[lambda];
        let body = self.inner(&Sketch::Text(lambda.body));
        self.captured = outer;
        Procedure { params: self.names(&lambda.params), variadic: lambda.variadic, body }
    }

    fn variable(&mut self, site: ExprId) -> String {
        let name = self.program.names(site).first();
        match name.and_then(|name| self.temporaries.remove(name)) {
            Some(init) => self.inner(&init),
            None => {
                self.substituted(site).map_or_else(|| self.variable_name(site), |it| it.to_string())
            }
        }
    }

    /// The value that a free variable of the procedure at hand has been given.
    fn substituted(&self, variable: ExprId) -> Option<Rc<str>> {
        let Expr::Local(Address { depth, index }) = self.program[variable] else { return None };
        let value = self.captured.get(index as usize)?.clone();
        value.filter(|_| self.printer.scopes.is_captured(variable, depth))
    }

    /// The name of the variable that an expression reads, writes or finds the cell of.
    fn variable_name(&self, mut expr: ExprId) -> String {
        loop {
            match self.program[expr] {
                Expr::Global(global) => return self.program.global_name(global).into(),
                Expr::Local(_) | Expr::Sibling { .. } => {
                    return self.name(self.program.names(expr)[0]);
                }
                _ if let Some(first) = self.program.parts(expr).first() => expr = first.expr,
                _ => return ELLIPSIS.into(),
            }
        }
    }

    fn operation<const N: usize>(&mut self, name: &'static str, operands: [Sketch; N]) -> String {
        self.phrase(|it| Phrase::Operation(name, operands.map(|part| it.inner(&part)).into()))
    }

    fn operands(&mut self, form: &Sketch, all: Range<usize>) -> Vec<String> {
        let operand = |it: &mut Self, index| it.inner(&form.part(it.program, index));
        self.some_of(form, all, operand, ELLIPSIS.into())
    }

    /// As many of a form's parts as the breadth allows, around its hole, with `gap` for the others.
    fn some_of<T: Clone>(
        &mut self,
        form: &Sketch,
        all: Range<usize>,
        write: impl Fn(&mut Self, usize) -> T,
        gap: T,
    ) -> Vec<T> {
        let parts = if let Sketch::Form(_, parts) = form { &parts[..] } else { &[] };
        let hole = parts.iter().position(|part| matches!(part, Sketch::Hole)).unwrap_or(0);
        let end = all.end.min(self.breadth.max(hole + 2));
        let start = end.saturating_sub(self.breadth);
        let gap = |is_needed: bool| is_needed.then(|| gap.clone());
        let written = (start..end).map(|index| write(self, index));
        gap(start > 0).into_iter().chain(written).chain(gap(end < all.end)).collect()
    }

    fn phrase(&mut self, phrase: impl FnOnce(&mut Self) -> Phrase) -> String {
        self.nested(|it| phrase(it).spell(it.printer.family, it.program.wording.as_deref()))
    }

    /// One level further in, unless that is too deep or the room has run out.
    pub fn nested(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        if self.depth == 0 || self.room == 0 {
            return ELLIPSIS.into();
        }
        (self.depth, self.room) = (self.depth - 1, self.room - 1);
        let text = write(self);
        self.depth += 1;
        text
    }

    fn parts_of(&self, form: &Sketch, positions: Range<usize>) -> Vec<Sketch> {
        positions.map(|index| form.part(self.program, index)).collect()
    }

    fn label(&self, label: Label) -> String {
        match label {
            Label::Named(name) => self.name(name),
            Label::Anonymous => String::new(),
        }
    }

    fn names(&self, names: &[Symbol]) -> Vec<String> {
        names.iter().take(self.room + 1).map(|&name| self.name(name)).collect()
    }

    fn name(&self, name: Symbol) -> String {
        self.program.symbols().name(name).into()
    }
}
