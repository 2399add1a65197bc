//! Slips: what can go wrong with one part of one form.
//!
//! The catalogue holds the mistakes that someone thought of. Slips are derived, by pairing every
//! part of every form with every [`Fault`], so they measure cases against bugs that nobody listed.

mod site;

pub(crate) use site::{Part, Shape, Site};

use crate::Mistake;
use crate::catalogue::Feature;
use konform_spec::eopl::{self, Operator};
use konform_spec::language::{Language, Recursion};
use konform_spec::plcc::Primitive;
use std::fmt;
use strum::VariantArray;

/// A fault at one site. It displays as its name, such as `twice:if:test`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slip {
    pub(crate) site: Site,
    pub(crate) fault: Fault,
}

/// A way to mistreat a part of a form. Each one's comment ends the sentence of its slips.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    strum::Display,
    strum::EnumMessage,
    VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Fault {
    /// is evaluated twice
    Twice,
    /// is not evaluated
    Skipped,
    /// is evaluated before the part that it should follow
    Early,
    /// is evaluated in the initial environment
    InitialEnvironment,
    /// is evaluated in the environment that the part before it left behind
    StaleEnvironment,
    /// is evaluated without the names that the form binds
    WithoutNames,
    /// is evaluated with the names that the form binds
    WithNames,
    /// gives its value to the final continuation
    EndsProgram,
    /// is evaluated by a call of the host, which no raise and no jump can cross
    Sealed,
    /// keeps a frame, though it is in tail position
    KeepsFrame,
    /// is passed over in finding a closure's free variables
    NotCaptured,
    /// is taken to be under the form's names in finding a closure's free variables
    CapturedUnderNames,
    /// has names that are struck from all of an enclosing closure's free variables
    NamesNeverCaptured,
}

impl Slip {
    /// The slips that a program of `language` can show by its transcript.
    pub fn of(language: &Language) -> Vec<Slip> {
        Self::derived(language).filter(|slip| slip.can_show(language)).collect()
    }

    /// Every slip of the language's forms, whether or not it can show.
    pub fn derived(language: &Language) -> impl Iterator<Item = Slip> + use<> {
        let at = |site| Fault::VARIANTS.iter().map(move |&fault| Slip { site, fault });
        Site::of(language).into_iter().flat_map(at).filter(|slip| slip.makes_sense())
    }

    /// What goes wrong. Code is in backquotes.
    pub fn sentence(self) -> String {
        let fault = strum::EnumMessage::get_documentation(&self.fault).unwrap_or_default();
        let mut sentence = format!("{} {fault}.", self.site);
        sentence[..1].make_ascii_uppercase();
        sentence
    }

    /// Whether it shows only under a limit on the heap.
    pub fn needs_heap_limit(self) -> bool {
        self.fault == Fault::KeepsFrame
    }

    fn makes_sense(self) -> bool {
        let site = self.site;
        match self.fault {
            Fault::NotCaptured => true,
            _ if site.part == Part::Variable => false,
            Fault::Early => site.follows_a_part() && site.part != Part::Body,
            Fault::StaleEnvironment => site.follows_a_part() || site.part == Part::Handler,
            Fault::WithoutNames | Fault::NamesNeverCaptured => site.is_under_names(),
            Fault::WithNames | Fault::CapturedUnderNames => site.is_beside_names(),
            Fault::KeepsFrame => site.is_tail(),
            _ => true,
        }
    }

    fn can_show(self, language: &Language) -> bool {
        let has = |feature: Feature| feature.is_in(language);
        let Site { shape, part } = self.site;
        // Putting an operand off has no effect, and leaves no environment behind.
        let is_delayed = self.site.is_passed() && !has(Feature::Eager);
        // The operands of a group have no order.
        let is_grouped = has(Feature::Groups) && shape != Shape::If && shape != Shape::Sequence;
        // With no way out of its operands `error` ends the run, and one error is as good as another.
        let is_fatal = shape == Shape::plcc(Primitive::Error) && !has(Feature::Handlers);
        match self.fault {
            _ if is_fatal => self.fault == Fault::EndsProgram,
            Fault::Twice => !is_delayed && has(Feature::Store),
            Fault::Early if shape == Shape::If => true,
            Fault::Early => !is_delayed && !is_grouped && has(Feature::Effects),
            Fault::StaleEnvironment if matches!(part, Part::Body | Part::Handler) => true,
            Fault::StaleEnvironment => !is_grouped && (!is_delayed || part == Part::First),
            Fault::Sealed => !is_delayed && (has(Feature::Handlers) || has(Feature::Continuations)),
            Fault::KeepsFrame => has(Feature::Letrec) && language.recursion() >= Recursion::Tail,
            _ if self.fault.is_of_closures() => has(Feature::Procedures),
            _ => true,
        }
    }

    /// The slips that a mistake of the catalogue consists of. Most are written into the machine.
    pub(crate) fn making_up(mistake: Mistake) -> Vec<Slip> {
        let list = |shape| [Part::First, Part::Middle, Part::Last].map(|part| (shape, part));
        let last = |name| (Shape::Operation(name), Part::Last);
        let (fault, sites) = match mistake {
            Mistake::TestEvaluatedTwice => (Fault::Twice, vec![(Shape::If, Part::Test)]),
            Mistake::OperandEvaluatedTwice => (Fault::Twice, list(Shape::Call).into()),
            Mistake::AssignedValueEvaluatedTwice => {
                let halves = [eopl::Form::Setleft, eopl::Form::Setright].map(|it| last(it.name()));
                let others = [(Shape::Set, Part::Value), last(Operator::SetRef.into())];
                (Fault::Twice, [halves, others].concat())
            }
            Mistake::ClosureMissesRightSide => (Fault::CapturedUnderNames, list(Shape::Let).into()),
            Mistake::ClosureMissesAssignedVariable => {
                (Fault::NotCaptured, vec![(Shape::Set, Part::Variable)])
            }
            _ => return Vec::new(),
        };
        sites.into_iter().map(|(shape, part)| Slip { site: Site { shape, part }, fault }).collect()
    }
}

impl Fault {
    /// Whether it lies in finding the variables that a closure keeps.
    pub(crate) fn is_of_closures(self) -> bool {
        matches!(self, Fault::NotCaptured | Fault::CapturedUnderNames | Fault::NamesNeverCaptured)
    }
}

impl fmt::Display for Slip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.fault, self.site.shape, self.site.part)
    }
}
