//! A program's run on an interpreter with a named mistake, beside its right run.

use crate::Outcome;
use crate::problem::unplaced;
use crate::program::{Program, prepared};
use konform_check::mistakes::{self, patience};
use konform_check::transcript::agree;
use konform_faulty::{Answer, Mistake, Subject};
use konform_runtime::Options;
use konform_spec::transcript::Line;
use serde::Serialize;

/// The most steps of a right run. Mistakes are for lecture-sized programs.
const STEPS: u64 = 5_000_000;
/// The most steps for each mistake while all are tried. One that takes more is not said to show.
const STEPS_EACH: u64 = 300_000;
/// The most bytes of each transcript.
const OUTPUT_BYTES: usize = 32 << 10;

#[derive(Serialize)]
pub struct Entry {
    pub name: &'static str,
    topic: &'static str,
    sentence: &'static str,
    /// The name of the rule that it breaks.
    pub rule: &'static str,
    /// Whether it changes this program's transcript.
    pub shows: bool,
}

#[derive(Serialize)]
pub struct Comparison {
    right: Vec<Line>,
    wrong: Vec<Line>,
    /// The first line that differs, from 0.
    parting: Option<usize>,
}

/// The mistakes that can be made on this program.
pub fn list(program: &Program) -> Outcome<Vec<Entry>> {
    let trial = Trial::new(program)?;
    let entry = |mistake: Mistake| Entry {
        name: mistake.name(),
        topic: mistake.topic().name(),
        sentence: mistake.sentence(),
        rule: mistake.rule().name,
        shows: trial.right.steps < STEPS_EACH && {
            let wrong = trial.run(mistake, STEPS_EACH);
            let is_unfinished =
                wrong.steps >= STEPS_EACH && patience(trial.right.steps) > STEPS_EACH;
            !is_unfinished && !agree(&trial.right.transcript, &wrong.transcript)
        },
    };
    Ok(Mistake::all().filter(|&mistake| trial.can_make(mistake)).map(entry).collect())
}

pub fn compare(program: &Program, name: &str) -> Outcome<Comparison> {
    let (trial, mistake) = (Trial::new(program)?, mistakes::named(name).map_err(unplaced)?);
    if !trial.can_make(mistake) {
        return Err(unplaced(format!(
            "`{mistake}` cannot be made in this program; choose another"
        )));
    }
    let (wrong, right) = (trial.run(mistake, u64::MAX).transcript, trial.right.transcript);
    let alike = right.iter().zip(&wrong).take_while(|(one, other)| one == other).count();
    Ok(Comparison { parting: (!agree(&right, &wrong)).then_some(alike), right, wrong })
}

/// A program that has had its right run.
struct Trial {
    subject: Subject,
    options: Options<'static>,
    right: Answer,
}

impl Trial {
    fn new(program: &Program) -> Outcome<Self> {
        let case = program.case()?;
        let options = program.settings(&case)?.options();
        let steps = case.directives.settings.steps.or(Some(STEPS));
        let options = Options { steps, output: OUTPUT_BYTES, ..options };
        let right = prepared(&case)?.observe(&konform_register::Register, &options).into();
        Ok(Self { subject: mistakes::subject(&case, options.collector), options, right })
    }

    fn can_make(&self, mistake: Mistake) -> bool {
        self.subject.admits(mistake) && self.subject.can_show(mistake)
    }

    /// A mistake often loops, so it gets steps in proportion to the right run's, up to `most`.
    fn run(&self, mistake: Mistake, most: u64) -> Answer {
        let steps = Some(patience(self.right.steps).min(most));
        let options = Options { steps, ..self.options.clone() };
        self.subject.run(&[mistake], &konform_register::Register, &options)
    }
}
