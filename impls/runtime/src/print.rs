//! Values as text. Data of any depth prints without recursion, and cycles print with labels.

use crate::heap::Kind;
use crate::objects::product_work;
use crate::{Closure, Runtime, Stop, Value};
use konform_spec::core::{LambdaRole, Notation};
use konform_spec::scheme::{CONTINUATION, read};
use std::collections::{HashMap, HashSet};
use std::f64::consts::LOG10_2;
use std::fmt::{self, Write};

/// How much of a value a message shows, in bytes.
const DESCRIPTION: usize = 60;

/// The most bits in an integer whose digits a message shows.
const DESCRIBED_BITS: u64 = 4096;

/// Whether strings, characters and symbols print so that they could be read back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Write,
    Display,
    /// As an expression that would give the value, which is what Racket's `print` shows.
    Print,
    /// As `Write`, but for a message, which gives only the length of a huge integer.
    Brief,
}

impl Runtime<'_> {
    /// A value as a message shows it, cut short if it is long.
    pub fn describe(&self, value: Value) -> String {
        let mut text = self.brief(value, DESCRIPTION);
        if text.len() > DESCRIPTION {
            text.truncate(text.floor_char_boundary(DESCRIPTION));
            text.push('…');
        }
        text
    }

    /// As [`show`](Self::show), but for a reader, and at no cost in steps.
    pub(crate) fn brief(&self, value: Value, room: usize) -> String {
        self.text_and_work(value, Style::Brief, room).0
    }

    /// Adds a value to the transcript.
    pub(crate) fn print(&mut self, value: Value, style: Style) -> Result<(), Stop> {
        let text = self.show(value, style, self.transcript.room())?;
        Ok(self.transcript.print(&text)?)
    }

    /// A value's text, or a start of it that is longer than `room` bytes. Shared data can have a
    /// text that is exponentially larger than itself.
    pub(crate) fn show(&mut self, value: Value, style: Style, room: usize) -> Result<String, Stop> {
        let (text, work) = self.text_and_work(value, style, room);
        self.work(work).map(|()| text)
    }

    fn text_and_work(&self, value: Value, style: Style, room: usize) -> (String, usize) {
        let labels = self.cycles(value, room).into_iter().map(|entry| (entry, None)).collect();
        let mut printer = Printer {
            rt: self,
            style,
            room,
            text: String::new(),
            work: 0,
            pending: vec![if style == Style::Print {
                Piece::Expression(value)
            } else {
                Piece::Value(value)
            }],
            labels,
            labels_used: 0,
        };
        while printer.text.len() <= room
            && let Some(piece) = printer.pending.pop()
        {
            printer.piece(piece);
        }
        (printer.text, printer.work)
    }

    /// The objects that contain themselves, among those that `room` bytes could show.
    fn cycles(&self, root: Value, room: usize) -> Vec<Value> {
        let has_parts = |value: Value| {
            [Kind::Pair, Kind::Vector, Kind::Values].iter().any(|&kind| value.is(kind))
                || self.heap.is_variant(value)
        };
        if self.program.notation != Notation::Scheme || !has_parts(root) {
            return Vec::new();
        }
        let mut is_open = HashMap::from([(root, true)]);
        let (mut path, mut cycles) = (vec![(root, self.heap.items(root))], Vec::new());
        // A pair has two parts, and prints at least one byte.
        let mut parts_left = room.saturating_add(1).saturating_mul(2);
        while parts_left > 0
            && let Some((object, parts)) = path.last_mut()
        {
            let Some(part) = parts.next() else {
                is_open.insert(*object, false);
                path.pop();
                continue;
            };
            parts_left -= 1;
            match has_parts(part).then(|| is_open.get(&part)) {
                Some(None) => {
                    is_open.insert(part, true);
                    path.push((part, self.heap.items(part)));
                }
                Some(Some(true)) => cycles.push(part),
                Some(Some(false)) | None => {}
            }
        }
        cycles
    }
}

/// What is left to print.
enum Piece {
    Text(&'static str),
    Value(Value),
    /// A value under [`Style::Print`], outside any quote.
    Expression(Value),
    /// What follows an element of a list.
    Rest(Value),
    /// The parts of an object from this position on.
    Items(Value, usize),
}

struct Printer<'a, 'p> {
    rt: &'a Runtime<'p>,
    style: Style,
    room: usize,
    text: String,
    /// The steps that finding the digits of big integers has cost.
    work: usize,
    pending: Vec<Piece>,
    /// Each object on a cycle, with its number once it has been printed.
    labels: HashMap<Value, Option<usize>>,
    labels_used: usize,
}

impl Printer<'_, '_> {
    fn piece(&mut self, piece: Piece) {
        match piece {
            Piece::Text(text) => self.text += text,
            Piece::Value(value) if self.label(value) => self.value(value),
            Piece::Expression(value) if self.label(value) => self.expression(value),
            Piece::Value(_) | Piece::Expression(_) => {}
            Piece::Rest(Value::NULL) => self.either("]", ")"),
            Piece::Rest(rest) if rest.is(Kind::Pair) && !self.labels.contains_key(&rest) => {
                self.either(",", " ");
                self.element(rest);
            }
            Piece::Rest(tail) => {
                self.pending.extend([Piece::Text(")"), Piece::Value(tail), Piece::Text(" . ")])
            }
            Piece::Items(object, index) if index < self.rt.heap.items(object).len() => {
                self.text += if index > 0 { " " } else { "" };
                self.pending.extend([
                    Piece::Items(object, index + 1),
                    Piece::Value(self.rt.heap.item(object, index)),
                ]);
            }
            Piece::Items(..) => {}
        }
    }

    /// Prints a value's label if it has one, and tells whether the value is still to print.
    fn label(&mut self, value: Value) -> bool {
        match self.labels.get_mut(&value) {
            Some(Some(label)) => {
                self.text += &format!("#{label}#");
                return false;
            }
            Some(label @ None) => {
                *label = Some(self.labels_used);
                self.text += &format!("#{}=", self.labels_used);
                self.labels_used += 1;
            }
            None => {}
        }
        true
    }

    /// Data is quoted. A variant cannot be, so it is a call, and so is all that holds one.
    fn expression(&mut self, value: Value) {
        let heap = &self.rt.heap;
        let (constructor, operands): (_, Vec<Value>) = match value.0.kind() {
            _ if heap.is_variant(value) => {
                (self.rt.type_name(heap.item(value, 0)), heap.items(value).skip(1).collect())
            }
            Some(Kind::Vector) if self.holds_variant(value) => {
                ("vector", heap.items(value).collect())
            }
            Some(Kind::Pair) if self.holds_variant(value) => {
                let (mut items, mut rest) = (vec![heap.item(value, 0)], heap.item(value, 1));
                while rest.is(Kind::Pair) && !self.labels.contains_key(&rest) {
                    items.push(heap.item(rest, 0));
                    rest = heap.item(rest, 1);
                    if items.len() > self.room {
                        break;
                    }
                }
                let name = if items.len() == 1 { "cons" } else { "list*" };
                items.extend(Some(rest).filter(|&rest| rest != Value::NULL));
                (if rest == Value::NULL { "list" } else { name }, items)
            }
            Some(Kind::Vector | Kind::Pair | Kind::Null | Kind::Symbol) => {
                self.text += "'";
                return self.value(value);
            }
            _ => return self.value(value),
        };
        self.text += &format!("({constructor}");
        self.pending.push(Piece::Text(")"));
        let operands = operands.into_iter().rev();
        self.pending.extend(operands.flat_map(|item| [Piece::Expression(item), Piece::Text(" ")]));
    }

    fn holds_variant(&mut self, root: Value) -> bool {
        let (heap, mut seen, mut pending) = (&self.rt.heap, HashSet::new(), vec![root]);
        while let Some(value) = pending.pop() {
            self.work += 1;
            if heap.is_variant(value) {
                return true;
            } else if (value.is(Kind::Pair) || value.is(Kind::Vector)) && seen.insert(value) {
                pending.extend(heap.items(value).rev());
            }
        }
        false
    }

    /// The mark and the datum, if `print` shows this pair as in `'x`.
    fn abbreviation(&self, pair: Value) -> Option<(&'static str, Value)> {
        let heap = &self.rt.heap;
        let head = heap.item(pair, 0).as_symbol().filter(|_| self.style == Style::Print)?;
        let (name, rest) = (self.rt.symbol_name(head), heap.item(pair, 1));
        let (mark, _) = read::ABBREVIATIONS.into_iter().find(|&(_, known)| known == name)?;
        let is_last = rest.is(Kind::Pair) && heap.item(rest, 1) == Value::NULL;
        (is_last && !self.labels.contains_key(&rest)).then(|| (mark, heap.item(rest, 0)))
    }

    fn value(&mut self, value: Value) {
        let heap = &self.rt.heap;
        match value.0.kind() {
            None | Some(Kind::BigInteger) => self.integer(value),
            Some(Kind::Float | Kind::Fraction) => self.real(value),
            Some(Kind::Boolean) => self.text += if value.is_true() { "#t" } else { "#f" },
            Some(Kind::Null) => self.either("[]", "()"),
            Some(Kind::Pair) if let Some((mark, datum)) = self.abbreviation(value) => {
                self.pending.extend([Piece::Value(datum), Piece::Text(mark)])
            }
            Some(Kind::Pair) => {
                self.either("[", "(");
                self.element(value);
            }
            Some(Kind::Vector) => {
                self.pending.extend([Piece::Text(")"), Piece::Items(value, 0), Piece::Text("#(")])
            }
            Some(Kind::Bytevector) => {
                self.pending.extend([Piece::Text(")"), Piece::Items(value, 0), Piece::Text("#u8(")])
            }
            Some(Kind::Values) => self.pending.push(Piece::Items(value, 0)),
            Some(Kind::Symbol | Kind::Char | Kind::String) => {
                self.textual(value).expect("writing to a string cannot fail")
            }
            Some(Kind::Closure) if self.is_continuation(value) => self.text += "#<continuation>",
            Some(Kind::Closure | Kind::Primitive) => self.either("<proc>", "#<procedure>"),
            Some(Kind::Continuation) => self.either("<continuation>", "#<continuation>"),
            Some(Kind::Cell) => self.text += "<ref>",
            Some(Kind::MutablePair) => self.text += "<pair>",
            Some(Kind::Mutex) => self.text += "<mutex>",
            Some(Kind::Record) if let Some(kind) = heap.item(value, 0).as_symbol() => {
                self.text += &format!("<{}>", self.rt.symbol_name(kind))
            }
            Some(Kind::Record) if heap.is_variant(value) => {
                self.text += &format!("#(struct:{}", self.rt.type_name(heap.item(value, 0)));
                self.pending.extend([Piece::Text(")"), Piece::Items(value, 1)]);
            }
            Some(Kind::Record) => {
                self.text += &format!("#<{}>", self.rt.type_name(heap.item(value, 0)))
            }
            Some(Kind::Unspecified) => self.either("<unspecified>", "#<unspecified>"),
            Some(Kind::Unassigned) => self.either("<unassigned>", "#<unassigned>"),
            Some(Kind::Nothing | Kind::Text | Kind::TickCount | Kind::Internal) => {
                self.text += "<internal>"
            }
        }
    }

    fn integer(&mut self, value: Value) {
        let n = self.rt.heap.as_integer(value).unwrap_or_default();
        if self.style == Style::Brief && n.bits() > DESCRIBED_BITS {
            let digits = (n.bits() as f64 * LOG10_2).round();
            return self.text += &format!("<an integer of about {digits} digits>");
        }
        self.work += product_work(n.bits(), n.bits());
        self.text += &n.to_string();
    }

    fn real(&mut self, value: Value) {
        let heap = &self.rt.heap;
        match heap.as_float(value) {
            Some(float) => self.text += &read::Real::float(float).to_string(),
            None => {
                let [above, below] = [0, 1].map(|part| Piece::Value(heap.item(value, part)));
                self.pending.extend([below, Piece::Text("/"), above]);
            }
        }
    }

    /// A symbol, a character or a string.
    fn textual(&mut self, value: Value) -> fmt::Result {
        let (rt, out) = (self.rt, &mut self.text);
        let chars = || rt.heap.items(value).filter_map(Value::as_char);
        let start = || String::from_iter(chars().take(self.room.saturating_add(1)));
        match (value.as_symbol().map(|symbol| rt.symbol_name(symbol)), value.as_char(), self.style)
        {
            (Some(name), _, Style::Write | Style::Print | Style::Brief)
                if rt.program.notation == Notation::Scheme =>
            {
                read::write_symbol(out, name)
            }
            (Some(name), ..) => out.write_str(name),
            (_, Some(c), Style::Write | Style::Print | Style::Brief) => read::write_char(out, c),
            (_, Some(c), Style::Display) => out.write_char(c),
            (.., Style::Write | Style::Print | Style::Brief) => read::write_string(out, &start()),
            (.., Style::Display) => out.write_str(&start()),
        }
    }

    /// Whether a closure is the library's wrapping of a continuation, which should not show.
    fn is_continuation(&self, closure: Value) -> bool {
        Closure::of(closure).map(|closure| &self.rt.program[closure.lambda()]).is_some_and(
            |lambda| {
                lambda.role == LambdaRole::Library
                    && lambda.name.is_some_and(|name| self.rt.symbol_name(name) == CONTINUATION)
            },
        )
    }

    fn element(&mut self, pair: Value) {
        let heap = &self.rt.heap;
        self.pending.extend([Piece::Rest(heap.item(pair, 1)), Piece::Value(heap.item(pair, 0))]);
    }

    fn either(&mut self, brackets: &str, scheme: &str) {
        self.text += match self.rt.program.notation {
            Notation::Brackets => brackets,
            Notation::Scheme => scheme,
        };
    }
}
