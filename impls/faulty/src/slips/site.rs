//! The parts of forms, which are the places where a slip can be.

use konform_spec::eopl::{self, Operator};
use konform_spec::language::{Language, Profile};
use konform_spec::plcc::{self, Primitive};
use std::fmt;

/// One part of one form, wherever a program has that form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    pub shape: Shape,
    pub part: Part,
}

/// A form, under the same name in both families.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Shape {
    If,
    Let,
    Letrec,
    Proc,
    Call,
    Sequence,
    Set,
    Try,
    Raise,
    Letcc,
    Atomic,
    /// A form with this word or sign, which has only operands.
    #[strum(to_string = "{0}")]
    Operation(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Part {
    Test,
    Then,
    Else,
    Operator,
    /// Among operands, right sides or the expressions of a sequence. An only operand is the first.
    First,
    Middle,
    Last,
    /// What a `set` assigns to.
    Variable,
    /// What a `set` assigns, or a right side of a `letrec` that is no `proc`.
    Value,
    Body,
    /// The body of a procedure of a `letrec`.
    Procedure,
    Handler,
}

impl Part {
    /// The part at `place` in a list of `length`.
    pub fn at(place: usize, length: usize) -> Part {
        match place {
            0 => Part::First,
            _ if place + 1 == length => Part::Last,
            _ => Part::Middle,
        }
    }
}

impl Site {
    /// Every site that a program of `language` can have.
    pub fn of(language: &Language) -> Vec<Site> {
        let forms = match language.profile() {
            Profile::Eopl(profile) => {
                profile.forms.iter().filter_map(|&form| eopl_parts(form, profile)).collect()
            }
            Profile::Plcc(profile) => {
                profile.forms.iter().filter_map(|&form| plcc_parts(form, profile)).collect()
            }
            _ => Vec::new(),
        };
        let sites = |(shape, parts): (Shape, Vec<Part>)| {
            parts.into_iter().map(move |part| Site { shape, part })
        };
        let mut all: Vec<_> = forms.into_iter().flat_map(sites).collect();
        all.sort();
        all.dedup();
        all
    }

    /// Whether names that the form binds are in scope there.
    pub fn is_under_names(self) -> bool {
        matches!(self.part, Part::Procedure | Part::Handler)
            || self.part == Part::Body && !matches!(self.shape, Shape::Try | Shape::Atomic)
    }

    /// Whether the form binds names that are not in scope there.
    pub fn is_beside_names(self) -> bool {
        matches!(self.shape, Shape::Let | Shape::Try) && !self.is_under_names()
    }

    /// Whether its value is at once that of the form.
    pub fn is_tail(self) -> bool {
        self.is_under_names()
            || matches!(self.part, Part::Then | Part::Else)
            || self == Site { shape: Shape::Sequence, part: Part::Last }
    }

    /// Whether an operand there is passed to a procedure or a handler.
    pub fn is_passed(self) -> bool {
        matches!(self.shape, Shape::Call | Shape::Raise) && self.part != Part::Operator
    }

    /// Whether another part of the form is evaluated just before it.
    pub fn follows_a_part(self) -> bool {
        match self.part {
            Part::Then | Part::Else | Part::Middle | Part::Last => true,
            Part::First => self.shape == Shape::Call,
            Part::Body => self.shape == Shape::Let,
            _ => false,
        }
    }
}

const LIST: [Part; 3] = [Part::First, Part::Middle, Part::Last];

fn operands(count: usize) -> Vec<Part> {
    (0..count).map(|place| Part::at(place, count)).collect()
}

fn eopl_parts(form: eopl::Form, profile: &eopl::Profile) -> Option<(Shape, Vec<Part>)> {
    use {Part::*, eopl::Form};
    let some_or_one = |many: Form| operands(if profile.admits(many) { 3 } else { 1 });
    Some(match form {
        Form::Operator(operator) => (Shape::eopl(operator), operands(operator.arity())),
        Form::If => (Shape::If, vec![Test, Then, Else]),
        Form::Let => (Shape::Let, [some_or_one(Form::ManyBindings), vec![Body]].concat()),
        Form::Letrec => (Shape::Letrec, vec![Procedure, Body]),
        Form::Proc => (Shape::Proc, vec![Body]),
        Form::Call => (Shape::Call, [vec![Operator], some_or_one(Form::ManyParameters)].concat()),
        Form::Begin => (Shape::Sequence, LIST.into()),
        Form::Set => (Shape::Set, vec![Variable, Value]),
        Form::Try => (Shape::Try, vec![Body, Handler]),
        Form::Raise => (Shape::Raise, operands(1)),
        Form::Letcc => (Shape::Letcc, vec![Body]),
        Form::AnyElements => (Shape::Operation(Form::List.name()), LIST.into()),
        Form::Setleft | Form::Setright | Form::Throwcc | Form::Fork => {
            (Shape::Operation(form.name()), operands(2))
        }
        _ => return None,
    })
}

fn plcc_parts(form: plcc::Form, profile: &plcc::Profile) -> Option<(Shape, Vec<Part>)> {
    use {Part::*, plcc::Form};
    Some(match form {
        Form::Primitive(Primitive::Error) => (Shape::plcc(Primitive::Error), LIST.into()),
        Form::Primitive(primitive) => {
            let is_unary =
                matches!(primitive, Primitive::Add1 | Primitive::Sub1 | Primitive::IsZero);
            (Shape::plcc(primitive), operands(if is_unary { 1 } else { 2 }))
        }
        Form::If => (Shape::If, vec![Test, Then, Else]),
        Form::Let => (Shape::Let, vec![First, Middle, Last, Body]),
        Form::Letrec if profile.is_concurrent() => (Shape::Letrec, vec![Procedure, Body]),
        Form::Letrec => (Shape::Letrec, vec![Value, Procedure, Body]),
        Form::Proc => (Shape::Proc, vec![Body]),
        Form::Call => (Shape::Call, vec![Operator, First, Middle, Last]),
        Form::Block => (Shape::Sequence, LIST.into()),
        Form::Set => (Shape::Set, vec![Variable, Value]),
        Form::Catch => (Shape::Try, vec![Body, Handler]),
        Form::Throw => (Shape::Raise, LIST.into()),
        Form::Atomic => (Shape::Atomic, vec![Body]),
        _ => return None,
    })
}

impl Shape {
    pub fn eopl(operator: Operator) -> Shape {
        Shape::Operation(operator.into())
    }

    pub fn plcc(primitive: Primitive) -> Shape {
        Shape::Operation(primitive.into())
    }
}

/// The site in words, such as "the test of `if`".
impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Site { shape, part } = self;
        let item = match shape {
            Shape::Let => "right side",
            Shape::Sequence => "expression",
            _ => "operand",
        };
        match part {
            Part::First | Part::Last => write!(f, "the {part} {item}"),
            Part::Middle => write!(f, "a middle {item}"),
            Part::Then | Part::Else => write!(f, "the `{part}` branch"),
            Part::Value => write!(f, "the right side"),
            Part::Procedure => write!(f, "the body of a procedure"),
            _ => write!(f, "the {part}"),
        }?;
        match shape {
            Shape::Call | Shape::Sequence => write!(f, " of a {shape}"),
            _ => write!(f, " of `{shape}`"),
        }
    }
}
