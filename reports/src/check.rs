//! The results of checking cases: what each configuration showed, and what is wrong with it.

use crate::baseline::Change;
use crate::causes::{Cause, Dialect};
use crate::explore::Mismatch;
use crate::mistakes::Diagnosis;
use crate::shard::Shard;
use crate::snippet::Message;
use crate::style::StyleReport;
use konform_spec::observation::{Counts, LimitKind, MachineFigures, ObjectKind, Stats};
use serde::{Deserialize, Serialize};
use std::fmt;

/// The results of one `konform check`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CheckReport {
    /// How many cases passed.
    pub passed: usize,
    /// How many did not, for whatever reason.
    pub failed: usize,
    /// The part of the cases that ran, if not all did.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    /// Each case, in order of name.
    pub cases: Vec<CaseResult>,
    /// The known mistakes that an outside interpreter's wrong answers are those of.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub diagnoses: Vec<Diagnosis>,
    /// An outside interpreter's failures by cause, the commonest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub causes: Vec<Cause>,
    /// What `--adapt` learned.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub dialect: Option<Dialect>,
    /// What `--style` saw.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub style: Option<StyleReport>,
}

impl CheckReport {
    /// Sorts and counts the results.
    pub fn new(mut cases: Vec<CaseResult>, shard: Option<Shard>) -> Self {
        cases.sort_by(|a, b| a.name.cmp(&b.name));
        let passed = cases.iter().filter(|case| case.passed()).count();
        Self { passed, failed: cases.len() - passed, shard, cases, ..Self::default() }
    }

    /// The same results, with what explains their failures.
    pub fn explained_by(self, explanation: Explanation) -> Self {
        let Explanation { diagnoses, causes, dialect, style } = explanation;
        Self { diagnoses, causes, dialect, style, ..self }
    }

    /// Whether the interpreter may be right in a dialect that nobody has looked for.
    pub fn suggests_adapting(&self) -> bool {
        let by_mistake = self.diagnoses.iter().any(|it| it.mistake.may_be_dialect());
        self.dialect.is_none() && (by_mistake || self.causes.iter().any(Cause::may_be_dialect))
    }
}

/// All that is known of why an outside interpreter's results are as they are.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Explanation {
    /// Its known mistakes.
    pub diagnoses: Vec<Diagnosis>,
    /// Its failures by cause.
    pub causes: Vec<Cause>,
    /// Its dialect, if it was probed.
    pub dialect: Option<Dialect>,
    /// Its style, if it was watched.
    pub style: Option<StyleReport>,
}

/// What came of one case. Its `Display` is the account that `konform check` prints.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CaseResult {
    /// The file's path, or its name in the built-in corpus.
    pub name: String,
    /// The verdict.
    pub status: Status,
    /// The language that it ran as.
    #[serde(default)]
    pub language: String,
    /// The language that it was written for, if that is another.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub borrowed_from: Option<String>,
    /// The rules that it cites.
    #[serde(default)]
    pub rules: Vec<String>,
    /// What the profile says of the course's own forms that it uses.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub form_rules: Vec<FormRule>,
    /// Its free labels.
    #[serde(default)]
    pub tags: Vec<String>,
    /// The file's text.
    #[serde(default)]
    pub source: String,
    /// Its `expect` lines.
    #[serde(default)]
    pub expected: Vec<String>,
    /// The distinct things that happened. Where the configurations agree there is just one.
    #[serde(default)]
    pub outcomes: Vec<Outcome>,
    /// Why it did not pass.
    #[serde(default)]
    pub problems: Vec<Problem>,
}

/// The rule of a course's own form.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FormRule {
    /// The form's first word.
    pub form: String,
    /// What it does.
    pub sentence: String,
}

impl CaseResult {
    /// A result that passes until it is given a problem.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Whether nothing is wrong.
    pub fn passed(&self) -> bool {
        self.status == Status::Passed
    }

    /// Records a problem. The first one decides the status.
    pub fn fail(&mut self, problem: Problem) {
        if self.passed() {
            self.status = match problem {
                Problem::Invalid { .. } => Status::Invalid,
                Problem::Interpreter { status, .. } => status,
                _ => Status::Failed,
            };
        }
        self.problems.push(problem);
    }

    /// Every run, with the outcome that it belongs to.
    pub fn runs(&self) -> impl Iterator<Item = (&Run, &Outcome)> {
        self.outcomes.iter().flat_map(|outcome| outcome.runs.iter().map(move |run| (run, outcome)))
    }
}

/// The verdict on a case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// The configurations agree with each other and with the expectations.
    #[default]
    Passed,
    /// They do not.
    Failed,
    /// The file could not be read as a case, so nothing ran.
    Invalid,
    /// An outside interpreter ran out of time.
    Timeout,
    /// An outside interpreter was killed.
    Crashed,
    /// An outside interpreter printed too much.
    OutputLimit,
    /// An outside interpreter could not be built, loaded or executed.
    NotStarted,
    /// An outside interpreter used more memory than the sandbox allows.
    MemoryLimit,
}

/// What some configurations all showed.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Outcome {
    /// The transcript. One that ends at a limit is kept only as far as is useful.
    pub transcript: Vec<String>,
    /// The counts, if the run came to its own end.
    pub stats: Option<Stats>,
    /// The limit that ended the run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<LimitKind>,
    /// The message of the panic that ended the run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub panic: Option<String>,
    /// The messages behind the first `=> error` lines.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub errors: Vec<Message>,
    /// What an outside interpreter wrote to standard error.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub error_output: String,
    /// The runs that showed this.
    pub runs: Vec<Run>,
    /// A shell command that shows it again.
    pub reproduce: String,
}

/// One run of a case.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Run {
    /// What it ran on.
    #[serde(flatten)]
    pub configuration: Configuration,
    /// What it cost.
    pub machine: MachineFigures,
}

/// An engine with a collector.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Configuration {
    /// The engine's name.
    pub engine: String,
    /// The collector's name.
    pub gc: String,
    /// Whether it collected at every safe point.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub stress: bool,
}

impl Configuration {
    /// That of an outside interpreter.
    pub fn outside() -> Self {
        Self { engine: "the interpreter".into(), gc: "its own".into(), stress: false }
    }
}

impl fmt::Display for Configuration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}{}", self.engine, self.gc, if self.stress { "+stress" } else { "" })
    }
}

/// One reason why a case did not pass. An `outcome` is an index into the case's outcomes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Problem {
    /// The file could not be read as a case.
    Invalid {
        /// What is wrong with it, and where.
        message: String,
    },
    /// An engine panicked.
    Panic {
        /// Where it did.
        outcome: usize,
    },
    /// A run ended at a limit that the case does not expect.
    Limit {
        /// Where it did.
        outcome: usize,
        /// Whether the limit was konform's own, so that the remaining runs were not tried.
        gave_up: bool,
    },
    /// A transcript is not what it should be.
    Transcript {
        /// Whose transcript.
        outcome: usize,
        /// What it was held against.
        against: Standard,
    },
    /// Counts of objects are not what they should be.
    Counts {
        /// Whose counts.
        outcome: usize,
        /// What they were held against.
        against: Standard,
        /// The counts that differ.
        differences: Vec<CountDifference>,
    },
    /// Whether the case fits in its heap depends on what a pending call keeps, which is left open.
    DeadVariables {
        /// The engines that ran out of heap. Each keeps all the variables in a call's scope.
        kept_by: Vec<String>,
        /// Those that finished. Each keeps only the variables that are still to be used.
        freed_by: Vec<String>,
    },
    /// An outside interpreter failed otherwise than by a wrong line.
    Interpreter {
        /// What it showed until then.
        outcome: usize,
        /// The verdict.
        status: Status,
        /// What happened.
        message: String,
    },
    /// Its schedules do not give just the transcripts that it permits.
    Schedules(Mismatch),
    /// Something is not as it was when the baseline was saved.
    Baseline(Change),
}

impl Problem {
    /// The index of the outcome at fault, if there is just one.
    pub fn outcome(&self) -> Option<usize> {
        match *self {
            Problem::Panic { outcome }
            | Problem::Limit { outcome, .. }
            | Problem::Transcript { outcome, .. }
            | Problem::Interpreter { outcome, .. }
            | Problem::Counts { outcome, .. } => Some(outcome),
            Problem::Invalid { .. }
            | Problem::DeadVariables { .. }
            | Problem::Schedules(_)
            | Problem::Baseline(_) => None,
        }
    }
}

/// What an outcome is held against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Standard {
    /// The case's directives.
    Expectation,
    /// The outcome at this index, which is the most common of those with nothing else wrong.
    Outcome(usize),
}

/// One of the two ways to count a program's objects.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::VariantArray,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Census {
    /// All that the program made.
    Allocated,
    /// Those that can be reached at the end.
    Live,
}

impl Census {
    /// This half of `stats`.
    pub fn of(self, stats: &Stats) -> &Counts {
        match self {
            Census::Allocated => &stats.allocated,
            Census::Live => &stats.live,
        }
    }
}

/// A count that is not what it should be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct CountDifference {
    /// Which way of counting.
    pub census: Census,
    /// Which kind of object.
    pub object: ObjectKind,
    /// What it should be.
    pub expected: u64,
    /// What it is.
    pub actual: u64,
}

impl CountDifference {
    /// Every count in which `actual` differs from `expected`.
    pub fn between(expected: &Stats, actual: &Stats) -> Vec<Self> {
        let mut differences = Vec::new();
        for census in [Census::Allocated, Census::Live] {
            for (object, expected) in census.of(expected).iter() {
                let actual = census.of(actual)[object];
                if actual != expected {
                    differences.push(Self { census, object, expected, actual });
                }
            }
        }
        differences
    }
}

impl fmt::Display for CountDifference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}: {}, not {}", self.census, self.object, self.actual, self.expected)
    }
}
