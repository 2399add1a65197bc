//! Puts values, environments and continuations into words.

use super::Recorder;
use crate::heap::Kind;
use crate::{Closure, Cont, Env, Runtime, Value};
use konform_spec::core::{
    Constant, Expr, ExprId, ExprList, HandlerId, Id, Lambda, LambdaRole, Notation, Run,
};
use konform_spec::show::{ELLIPSIS, Sketch, shortened};
use konform_spec::trace::{Frame, FrameId};
use std::rc::Rc;

/// How far to follow continuations that hold continuations, before one is left unnamed.
const MOST_NESTED: usize = 8;

/// The most top-level variables that a state has.
const MOST_GLOBALS: usize = 40;

/// One frame, as its engine reports it.
pub struct Pending {
    /// What the engine calls this kind of frame.
    pub kind: &'static str,
    /// What it will do, with a hole for the value; `None` at the end of a thread.
    pub work: Option<Sketch>,
    /// The environment that it keeps, and an expression that is evaluated in that one.
    pub env: Option<(ExprId, Env)>,
    /// The rest of the continuation.
    pub below: Option<Cont>,
}

impl Pending {
    /// The last frame of a thread.
    pub fn end(kind: &'static str) -> Self {
        Self { kind, work: None, env: None, below: None }
    }

    /// A frame that does `work`, and gives the result to `below`.
    pub fn new(kind: &'static str, work: Sketch, below: impl Into<Cont>) -> Self {
        Self { kind, work: Some(work), env: None, below: Some(below.into()) }
    }

    /// The same frame, keeping the environment of `expr`.
    pub fn keeping(self, expr: impl Into<Option<ExprId>>, env: Env) -> Self {
        Self { env: expr.into().filter(|_| env != Env::EMPTY).map(|expr| (expr, env)), ..self }
    }
}

/// What an engine describes its state with.
pub struct View<'v, 'p> {
    /// The run.
    pub rt: &'v Runtime<'p>,
    pub(super) recorder: &'v mut Recorder<'p>,
    /// Whether continuations go by their names, or are written out.
    pub(super) names_continuations: bool,
    /// How many continuations are being read, one inside another.
    reading: usize,
    /// The values of the operands that were last [written](Self::operands), in their order.
    operands: Vec<Value>,
}

impl<'v, 'p> View<'v, 'p> {
    pub(super) fn new(rt: &'v Runtime<'p>, recorder: &'v mut Recorder<'p>) -> Self {
        Self { rt, recorder, names_continuations: false, reading: 0, operands: Vec::new() }
    }

    /// A value, as a part of an expression.
    pub fn value(&mut self, value: Value) -> Sketch {
        Sketch::Value(shortened(self.describe(value), self.width()).into())
    }

    /// `form(done…, □, …)`, given the values of the operands so far with the latest first.
    pub fn operands(&mut self, form: ExprId, done: impl IntoIterator<Item = Value>) -> Sketch {
        let mut done = Vec::from_iter(done);
        let mut parts: Vec<Sketch> = done.iter().map(|&value| self.value(value)).collect();
        parts.reverse();
        done.reverse();
        self.operands = done;
        parts.push(Sketch::Hole);
        Sketch::Form(form, parts.into())
    }

    /// `if □ then … else …`
    pub fn branches(&self, then: ExprId, otherwise: ExprId) -> Sketch {
        Sketch::If(Rc::new([then, otherwise].map(Sketch::Text)))
    }

    /// `begin □; … end`
    pub fn sequence(&self, rest: ExprList) -> Sketch {
        Sketch::Seq(rest.iter().map(Sketch::Text).collect())
    }

    /// `try □ catch …`, and that `try` if it has a handler to find it by.
    pub fn handlers(&self, handlers: Run<HandlerId>) -> (Sketch, Option<ExprId>) {
        let bodies = || handlers.iter().map(|handler| self.rt.program[handler].body);
        let form = bodies().next().map(|body| self.form_around(body));
        (Sketch::Try(handlers, bodies().map(Sketch::Text).collect()), form)
    }

    /// A group with a hole for each of its threads.
    pub fn group(&self, group: ExprId) -> Sketch {
        Sketch::Form(group, vec![Sketch::Hole; self.rt.program.parts(group).len() - 1].into())
    }

    /// The binding form that has this body.
    pub fn form_around(&self, body: ExprId) -> ExprId {
        self.recorder.printer.form_around(body).expect("a frame's body is a part of a form")
    }

    /// The top frame of a continuation, and the values that it has for its form's operands.
    pub(super) fn frame_with_operands(&mut self, cont: Cont) -> (Pending, Vec<Value>) {
        // The values are wanted, and not their words, so no continuation among them is followed.
        let reading = std::mem::replace(&mut self.reading, MOST_NESTED);
        self.operands.clear();
        let frame = (self.recorder.read_frame)(self, cont);
        self.reading = reading;
        (frame, std::mem::take(&mut self.operands))
    }

    /// The first of the program's top-level variables that have values.
    pub(super) fn globals(&mut self) -> Vec<String> {
        let (rt, width) = (self.rt, self.width());
        let values = self.recorder.globals.iter().map(|&it| (it, rt.globals[it.index()]));
        let defined: Vec<_> =
            values.filter(|&(_, value)| value != Value::UNASSIGNED).take(MOST_GLOBALS).collect();
        let binding = |(global, value)| {
            shortened(format!("{}={}", rt.program.global_name(global), self.describe(value)), width)
        };
        defined.into_iter().map(binding).collect()
    }

    /// A continuation's number and its top frame's work. Only frames that are new are read.
    pub(super) fn continuation(&mut self, top: Cont) -> (FrameId, Option<Sketch>) {
        self.reading += 1;
        let (mut new, mut next) = (Vec::new(), Some(top));
        while let Some(cont) = next.filter(|cont| !self.recorder.met.contains_key(cont)) {
            let pending = (self.recorder.read_frame)(self, cont);
            next = pending.below;
            new.push((cont, pending));
        }
        for (cont, pending) in new.into_iter().rev() {
            let below = pending.below.map(|below| self.recorder.met[&below].0);
            let id = self.number(&pending, below);
            self.recorder.met.insert(cont, (id, pending.work));
        }
        self.reading -= 1;
        self.recorder.met[&top].clone()
    }

    pub(super) fn number(&mut self, frame: &Pending, below: Option<FrameId>) -> FrameId {
        let Pending { kind, work, env, .. } = frame;
        let work = work.as_ref().map(|work| self.print(work)).unwrap_or_default();
        let env = env.map(|(expr, env)| self.env(expr, env)).unwrap_or_default();
        let Recorder { ids, trace, .. } = &mut *self.recorder;
        let frames = &mut trace.frames.0;
        let depth = below.map_or(0, |below| frames[below.0].depth + 1);
        *ids.entry(Frame { kind, work, env, below, depth }).or_insert_with_key(|frame| {
            frames.push(frame.clone());
            FrameId(frames.len() - 1)
        })
    }

    /// The variables that `expr` can see, innermost first, as far as there is room.
    pub(super) fn env(&mut self, expr: ExprId, env: Env) -> String {
        let (rt, width) = (self.rt, self.width());
        let variables: Vec<_> = self.recorder.printer.variables(expr).take(width).collect();
        let (mut bindings, mut length) = (Vec::new(), 0);
        for (index, variable) in variables.iter().enumerate() {
            let value = match variable.read {
                _ if variables[..index].iter().any(|inner| inner.name == variable.name) => continue,
                Expr::Local(address) => rt.heap.lookup(env, address),
                Expr::Sibling { depth, lambda } => rt.heap.lookup_sibling(env, depth, lambda),
                _ => unreachable!("a variable is read by one of those two"),
            };
            let binding = format!("{}={}", rt.symbol_name(variable.name), self.describe(value));
            length += binding.chars().count() + ", ".len();
            if length > width && !bindings.is_empty() {
                bindings.push(ELLIPSIS.to_owned());
                break;
            }
            bindings.push(shortened(binding, width));
        }
        format!("[{}]", bindings.join(", "))
    }

    pub(super) fn print(&self, sketch: &Sketch) -> String {
        let literal = |constant| match self.rt.program[constant] {
            Constant::Primitive(prim) => prim.name().to_owned(),
            _ => self.datum(self.rt.constant(constant)),
        };
        self.recorder.printer.print(sketch, self.width(), &literal)
    }

    /// Says more than a transcript does: which continuation this is, and what a cell holds. A frame
    /// is written only once, so there a cell's content is left out.
    pub fn describe(&mut self, value: Value) -> String {
        let (heap, is_in_frame) = (&self.rt.heap, self.reading > 0);
        let item = |index| self.datum(heap.item(value, index));
        let label = || self.recorder.numbers.label(heap, value).unwrap_or_default();
        match value.0.kind() {
            Some(Kind::Cell) if !is_in_frame => format!("<{} {}>", label(), item(0)),
            Some(Kind::MutablePair) if !is_in_frame => {
                format!("<{} {}, {}>", label(), item(0), item(1))
            }
            Some(Kind::Continuation) if self.reading < MOST_NESTED => {
                let (top, _) = self.continuation(Cont(heap.field(value.0, 0)));
                match self.names_continuations {
                    true => format!("⟨{top}⟩"),
                    false => {
                        format!("⟨{}⟩", self.recorder.trace.frames.stack(top, self.width() / 3))
                    }
                }
            }
            _ => self.datum(value),
        }
    }

    /// A value that reads the same wherever it stands.
    fn datum(&self, value: Value) -> String {
        match self.recorder.numbers.label(&self.rt.heap, value) {
            Some(label) => format!("<{label}>"),
            None => self.rt.datum(value, self.width()),
        }
    }

    /// The most characters for any one thing that is written.
    pub fn width(&self) -> usize {
        self.recorder.tracing.width
    }
}

impl Runtime<'_> {
    /// A value as it could stand in a program, in at most `width` characters.
    pub(super) fn datum(&self, value: Value, width: usize) -> String {
        let is_scheme = self.program.notation == Notation::Scheme;
        let bracketed = |label| format!("{}<{label}>", if is_scheme { "#" } else { "" });
        if let Some(closure) = Closure::of(value) {
            return bracketed(self.procedure_label(&self.program[closure.lambda()], width));
        }
        match (value.as_primitive().map(|constant| &self.program[constant]), value.0.kind()) {
            (Some(Constant::Primitive(prim)), _) => bracketed(self.called(prim.name())),
            (_, Some(Kind::Unspecified)) => "_".to_owned(),
            (_, kind) => {
                let is_quoted = kind == Some(Kind::Symbol)
                    || (is_scheme && matches!(kind, Some(Kind::Pair | Kind::Null)));
                let text = self.brief(value, 4 * width);
                shortened(if is_quoted { format!("'{text}") } else { text }, width)
            }
        }
    }

    /// What the closures of a lambda are called: by its name, or by its parameters.
    pub(super) fn procedure_label(&self, lambda: &Lambda, width: usize) -> String {
        let params = lambda.params.iter().take(width).map(|&it| self.symbol_name(it));
        match lambda.name {
            _ if lambda.role == LambdaRole::Thunk => "thunk".to_owned(),
            Some(name) => self.called(self.symbol_name(name)),
            None => self.called(&format!("({})", params.collect::<Vec<_>>().join(" "))),
        }
    }

    fn called(&self, name: &str) -> String {
        let is_scheme = self.program.notation == Notation::Scheme;
        format!("{} {name}", if is_scheme { "procedure" } else { "proc" })
    }
}
