//! The results of searching a program's schedules.

use konform_spec::transcript::Line;
use serde::{Deserialize, Serialize};

/// A transcript, and a schedule that gives it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// Its lines.
    pub transcript: Vec<Line>,
    /// The schedule, as `konform run --schedule` takes it.
    pub schedule: String,
}

/// The transcripts that a program's schedules give.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listing {
    /// Each distinct transcript that was found.
    pub found: Vec<Witness>,
    /// A schedule for each kind of hang that was found.
    pub hangs: Vec<Hang>,
    /// What kept the search from trying every schedule, if anything did.
    pub stopped: Option<Bound>,
    /// How many distinct states it met.
    pub states: usize,
}

/// A way in which threads get stuck, and a schedule that leads there.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Hang {
    /// How they are stuck.
    pub kind: HangKind,
    /// The schedule, as `konform run --schedule` takes it.
    pub schedule: String,
}

/// How threads are stuck.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum HangKind {
    /// No schedule ends from there.
    Livelock,
    /// The program has ended, and some thread still waits for a mutex.
    Blocked,
}

impl HangKind {
    /// Its name, and what it says of its schedule.
    pub(crate) fn described(self) -> (&'static str, &'static str) {
        match self {
            HangKind::Livelock => {
                ("Livelock", "after this schedule, no order of turns ever ends the program")
            }
            HangKind::Blocked => {
                ("Blocked", "this schedule ends while a thread still waits for a mutex")
            }
        }
    }
}

/// Whether some schedule gives a certain transcript.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// This one does.
    Yes(Witness),
    /// None does.
    No(Divergence),
    /// None that was tried does, and this bound kept the rest from being tried.
    Undecided(Bound),
}

/// How far any schedule follows a transcript that none gives.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Divergence {
    /// How many of its lines some schedule prints.
    pub lines_matched: usize,
    /// The lines that schedules print next.
    pub next_lines: Vec<String>,
}

/// A bound on a search. Each has the name of the flag that sets it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Bound {
    /// The distinct states of the whole search.
    States,
    /// The steps of the whole search.
    Steps,
    /// The memory of the whole search.
    Memory,
    /// The heap of one schedule.
    Heap,
    /// The output of one schedule.
    Output,
}

/// How a case's schedules differ from what it permits.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "mismatch", rename_all = "kebab-case")]
pub enum Mismatch {
    /// A schedule gives a transcript that the case does not permit.
    NotPermitted {
        /// That transcript.
        transcript: Vec<String>,
        /// A shell command that shows it again.
        reproduce: String,
    },
    /// The case permits a transcript that no schedule gives.
    NotFound {
        /// That transcript.
        transcript: Vec<String>,
    },
    /// The search could not try every schedule.
    Incomplete {
        /// What stopped it.
        bound: Bound,
    },
    /// An engine that follows a schedule does not show what the search did.
    Replay {
        /// What the search showed.
        expected: Vec<String>,
        /// What the engine showed, or why it could not.
        actual: Vec<String>,
        /// A shell command that shows it again.
        reproduce: String,
    },
}

/// What `konform explore --json` prints.
#[derive(Debug, Serialize)]
pub struct Document<'a> {
    complete: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<Bound>,
    #[serde(skip_serializing_if = "Option::is_none")]
    answer: Option<&'static str>,
    transcripts: Vec<&'a [Line]>,
    schedules: Vec<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    states: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hangs: Option<&'a [Hang]>,
    #[serde(flatten)]
    divergence: Option<&'a Divergence>,
}

impl<'a> Document<'a> {
    fn new(found: &'a [Witness], bound: Option<Bound>) -> Self {
        Self {
            complete: bound.is_none(),
            bound,
            answer: None,
            transcripts: found.iter().map(|witness| &witness.transcript[..]).collect(),
            schedules: found.iter().map(|witness| &witness.schedule[..]).collect(),
            states: None,
            hangs: None,
            divergence: None,
        }
    }
}

impl<'a> From<&'a Listing> for Document<'a> {
    fn from(listing: &'a Listing) -> Self {
        Self {
            states: Some(listing.states),
            hangs: Some(&listing.hangs),
            ..Self::new(&listing.found, listing.stopped)
        }
    }
}

impl<'a> From<&'a Answer> for Document<'a> {
    fn from(answer: &'a Answer) -> Self {
        let (word, document) = match answer {
            Answer::Yes(witness) => ("yes", Self::new(std::slice::from_ref(witness), None)),
            Answer::No(how) => ("no", Self { divergence: Some(how), ..Self::new(&[], None) }),
            Answer::Undecided(bound) => ("undecided", Self::new(&[], Some(*bound))),
        };
        Self { answer: Some(word), ..document }
    }
}
