//! One program run at two sizes, and the faults that its runs can show.

use crate::code::Place;
use crate::programs::{Part, SIZES};
use crate::sight::{Means, Sight};
use std::collections::BTreeMap;

pub struct Trial {
    /// What it recurs through. The bare loop has none.
    pub part: Option<Part>,
    /// Its text at the smaller size.
    pub program: String,
    pub sights: [Sight; 2],
}

/// A place in the submission's text, and the rule that it breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    /// A call into the evaluator that its caller waits for.
    Waits(Place),
    /// A call of one of the host's procedures, which calls the evaluator and waits for it.
    WaitsInLibrary(Place),
    /// A call of the driver from inside a bounce.
    CallsDriver(Place),
    /// The call by which a loop of the program goes round, with no return to a driver.
    NeverBounces(Place),
    /// The call by which a driver goes round, on a host that has no tail calls.
    DriverRecurs(Place),
    Jumps(Place, Means),
    TakesOperands(Place),
    /// A procedure that stands for a continuation.
    Continuation(Place),
}

/// How much there is of a fault for each call that the program makes.
#[derive(Clone, Copy, Default)]
pub struct Weight {
    /// How much it adds to what is pending.
    pub piles_up: i64,
    /// How often it happens.
    pub happens: i64,
}

/// The faults that one trial shows.
pub type Faults = BTreeMap<Fault, Weight>;

/// How much a measure grows for each call that the program makes, in whole units.
pub fn slope([small, large]: [i64; 2]) -> i64 {
    (large - small) / i64::from(SIZES[1] - SIZES[0])
}

impl Trial {
    pub fn slope(&self, measure: impl Fn(&Sight) -> i64) -> i64 {
        slope(self.sights.each_ref().map(measure))
    }

    pub fn large(&self) -> &Sight {
        &self.sights[1]
    }

    /// The weight of a fault that happens whenever `place` is reached.
    pub fn weight_of_reaching(&self, place: Place) -> Weight {
        Weight { piles_up: 0, happens: self.slope(|sight| sight.count(place).reached) }
    }
}

impl Fault {
    pub fn place(self) -> Place {
        match self {
            Fault::Waits(place)
            | Fault::WaitsInLibrary(place)
            | Fault::CallsDriver(place)
            | Fault::NeverBounces(place)
            | Fault::DriverRecurs(place)
            | Fault::Jumps(place, _)
            | Fault::TakesOperands(place)
            | Fault::Continuation(place) => place,
        }
    }
}
