//! Writes the core, as a machine holds it in mid-run, in the syntax that it was lowered from.
//!
//! Lowering adds forms that nobody wrote: truth tests, cells, temporaries, dummy values. Inside an
//! expression they are hidden. Each comes into view when it is the very form that a step works on.

mod derived;
mod forms;
mod scaffolding;
mod scopes;
mod syntax;
#[cfg(test)]
mod tests;

pub use scopes::Variable;

use crate::core::{ConstId, ExprId, HandlerId, Program, Run};
use crate::diagnostic::Span;
use crate::language::Family;
use forms::Writer;
use rustc_hash::FxHashMap;
use scopes::Scopes;
use std::rc::Rc;

/// What stands for anything that is left out.
pub const ELLIPSIS: &str = "…";

/// How many levels of an expression are ever written.
pub const DEEPEST: usize = 32;

/// An expression in mid-run: the program's text, with values and holes in place of some parts.
#[derive(Clone, Debug)]
pub enum Sketch {
    /// `□`, where an awaited value belongs.
    Hole,
    /// A value, as it is to be written.
    Value(Rc<str>),
    /// Program text, untouched.
    Text(ExprId),
    /// The form at a place in the text, with these for its first [parts](Program::parts).
    Form(ExprId, Rc<[Sketch]>),
    /// `if □ then … else …`
    If(Rc<[Sketch; 2]>),
    /// `begin □; … end`
    Seq(Rc<[Sketch]>),
    /// `try □ catch …`, with a body for each handler.
    Try(Run<HandlerId>, Rc<[Sketch]>),
    /// `•ⁿ□`
    Ticks(u64),
    /// A part that lies too deep to be written.
    Elided,
}

impl Sketch {
    /// The text that this came from, if it is known.
    pub fn site(&self) -> Option<ExprId> {
        match *self {
            Sketch::Text(site) | Sketch::Form(site, _) => Some(site),
            _ => None,
        }
    }

    /// A form's part at this position.
    pub fn part(&self, program: &Program, index: usize) -> Sketch {
        match self {
            Sketch::Form(_, parts) if index < parts.len() => parts[index].clone(),
            Sketch::Text(site) | Sketch::Form(site, _) => {
                Sketch::Text(program.parts(*site)[index].expr)
            }
            _ => Sketch::Elided,
        }
    }
}

/// Writes the expressions of one program.
#[derive(Clone, Debug)]
pub struct Printer<'p> {
    program: &'p Program,
    family: Family,
    scopes: Scopes,
    /// The expressions at the place of each derived form.
    derived: FxHashMap<Span, Vec<ExprId>>,
}

impl<'p> Printer<'p> {
    /// A printer for a program that was written in a language of `family`.
    pub fn new(program: &'p Program, family: Family) -> Self {
        Self { program, family, scopes: Scopes::of(program), derived: derived::sites(program) }
    }

    /// `sketch` on one line of at most `room` characters. To make it fit, the innermost parts are
    /// left out first. `constant` writes a literal.
    pub fn print(
        &self,
        sketch: &Sketch,
        room: usize,
        constant: &dyn Fn(ConstId) -> String,
    ) -> String {
        let to_depth = |depth| Writer::new(self, constant, depth, room).outermost(sketch);
        let fits = |text: &str| text.chars().count() <= room;
        let whole = to_depth(DEEPEST);
        if fits(&whole) {
            return whole;
        }
        let deeper = (2..DEEPEST).map(to_depth).take_while(|text| fits(text));
        deeper.last().unwrap_or_else(|| shortened(to_depth(1), room))
    }

    /// The form of which `part` is a part.
    pub fn form_around(&self, part: ExprId) -> Option<ExprId> {
        self.scopes.parent(part)
    }

    /// The variables in the environment of `expr`, innermost first, with those that are shadowed.
    pub fn variables(&self, expr: ExprId) -> impl Iterator<Item = Variable> {
        self.scopes.variables(expr)
    }
}

/// `text`, or if it has more than `room` characters, its start and an ellipsis.
pub fn shortened(text: String, room: usize) -> String {
    if text.chars().nth(room).is_none() {
        return text;
    }
    text.chars().take(room.saturating_sub(1)).chain(ELLIPSIS.chars()).collect()
}
