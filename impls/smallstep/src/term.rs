//! The expressions that the machine rewrites: program text, with values in place of some variables.

use konform_runtime::{Field, Heap, Ref, Runtime, Value, Word};
use konform_spec::core::{Expr, ExprId, Program};

/// The `e` of the specification. It takes one word of a record.
#[derive(Clone, Copy, Debug)]
pub enum Term {
    /// An expression with nothing left to do. A closure or a stack stands here as its address.
    Value(Value),
    /// Any other expression.
    Form(Form),
}

/// One of the core's forms, with a term for each of its [parts](Program::parts).
#[derive(Clone, Copy, Debug)]
pub enum Form {
    /// Program text that no substitution has touched.
    Text(ExprId),
    /// A record of the text that it came from and then its parts. Its variant is its reach.
    Built(Word),
}

impl Term {
    pub(crate) fn text(expr: ExprId) -> Term {
        Term::Form(Form::Text(expr))
    }

    /// The value, if this is one or is a literal. Such an operand needs no frame.
    pub(crate) fn as_value(self, rt: &Runtime) -> Option<Value> {
        match self {
            Term::Value(value) => Some(value),
            Term::Form(Form::Text(expr)) if let Expr::Const(constant) = rt.program[expr] => {
                Some(rt.constant(constant))
            }
            Term::Form(_) => None,
        }
    }

    /// How many of the ribs around this term it takes to bind the variables that are left in it.
    pub(crate) fn reach(self, program: &Program) -> u32 {
        match self {
            Term::Value(_) => 0,
            Term::Form(Form::Text(expr)) => program.reach(expr),
            Term::Form(Form::Built(record)) => record.variant(),
        }
    }
}

impl Form {
    /// The form at `site`, with other parts.
    pub(crate) fn build(heap: &mut Heap, site: ExprId, parts: &[Term], reach: u32) -> Form {
        let fields = (0..1 + parts.len()).map(|field| match field {
            0 => site.to_word(),
            _ => parts[field - 1].to_word(),
        });
        Form::Built(heap.new_record_of(reach, fields))
    }

    /// The text that this came from, which says what form it is.
    #[inline]
    pub fn site(self, heap: &Heap) -> ExprId {
        match self {
            Form::Text(site) => site,
            Form::Built(record) => ExprId::from_word(heap.fields::<1>(record)[0]),
        }
    }

    /// The part at this position.
    #[inline]
    pub fn part(self, rt: &Runtime, index: usize) -> Term {
        match self {
            Form::Text(site) => Term::text(rt.program.parts(site)[index].expr),
            Form::Built(record) => Term::from_word(rt.heap.all_fields(record)[1 + index]),
        }
    }

    /// The parts at these positions. A frame keeps such a list, and not the form, so that it does
    /// not keep alive what was substituted into the parts that are done with.
    pub(crate) fn list(self, rt: &mut Runtime, positions: std::ops::Range<usize>) -> List<Term> {
        positions.rev().fold(List::EMPTY, |rest, index| {
            let part = self.part(rt, index);
            rest.with(&mut rt.heap, part)
        })
    }
}

impl From<Value> for Term {
    fn from(value: Value) -> Term {
        Term::Value(value)
    }
}

impl Field for Term {
    #[inline]
    fn to_word(self) -> Word {
        match self {
            Term::Value(value) => value.to_word(),
            Term::Form(Form::Text(expr)) => Word::text(expr),
            Term::Form(Form::Built(record)) => record,
        }
    }

    #[inline]
    fn from_word(word: Word) -> Term {
        match word.as_text() {
            Some(expr) => Term::text(expr),
            None if word.is_engine_record() => Term::Form(Form::Built(word)),
            None => Term::Value(Value::from_word(word)),
        }
    }
}

/// The `e…` or `v…` of a frame: a chain of records, whose tail the next frame can share.
#[derive(Clone, Copy, Debug)]
pub struct List<T>(Option<Ref<(T, List<T>)>>);

impl<T: Field> List<T> {
    pub(crate) const EMPTY: Self = List(None);

    /// A list of `items`, with the last in front.
    pub(crate) fn reversed(heap: &mut Heap, items: &[T]) -> Self {
        items.iter().fold(List::EMPTY, |list, &item| list.with(heap, item))
    }

    /// This list with `item` in front.
    pub(crate) fn with(self, heap: &mut Heap, item: T) -> Self {
        List(Some(heap.store((item, self))))
    }

    pub(crate) fn split_first(self, heap: &Heap) -> Option<(T, Self)> {
        self.0.map(|link| heap.load(link))
    }

    /// The items, from the front.
    pub fn iter(self, heap: &Heap) -> impl Iterator<Item = T> {
        std::iter::successors(self.split_first(heap), |(_, rest)| rest.split_first(heap))
            .map(|(item, _)| item)
    }
}

impl<T: Field> Field for List<T> {
    fn to_word(self) -> Word {
        self.0.to_word()
    }

    fn from_word(word: Word) -> Self {
        List(Field::from_word(word))
    }
}
