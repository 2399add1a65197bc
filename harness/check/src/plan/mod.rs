//! Running a case on every configuration, and gathering what they showed.

pub(crate) mod compare;
mod schedules;

use crate::case::settings::Settings;
use crate::case::{Case, Prepared};
use crate::error::MESSAGES_SHOWN;
use crate::execute::catch_panic;
use crate::transcript::{same_line, split_limit};
use compare::Shown;
use konform_reports::check::{CaseResult, Configuration, Outcome, Problem, Run};
use konform_runtime::{Collector, Engine, Options};
use konform_spec::language::Family;
use konform_spec::observation::{LimitKind, MachineFigures, Observation};
use konform_spec::transcript::Line;
use std::ops::ControlFlow;
use strum::VariantArray;

/// The steps allowed to a case that sets no limit: a few seconds' worth on the default engine.
const STEP_BUDGET: u64 = 500_000_000;
/// Once one run has ended, the program is known not to loop. The others may then take this many
/// times its steps, however far past the budget that is, since their steps may be smaller.
const STEP_RATIO: u64 = 20;
/// The steps in which the engines are asked what the lines of a written expectation are.
const BRIEF_STEPS: u64 = 5_000_000;
/// The bytes of transcript allowed to a case, besides the size of its own file.
const OUTPUT_BUDGET: usize = 4 << 20;
/// A run is repeated under stress only if it took at most this many steps…
const STRESS_STEPS: u64 = 5_000;
/// …and allocated at most this many words, since stress costs the product of the two.
const STRESS_WORDS: u64 = 20_000;

/// The collectors that each engine runs a case with.
#[derive(Clone, Copy, Debug, Default)]
pub struct Matrix {
    collectors: Collectors,
    stress: bool,
}

/// The choice of `--gc`.
#[derive(Clone, Copy, Debug, Default)]
pub enum Collectors {
    #[default]
    Usual,
    Only(Collector),
    All,
}

impl Matrix {
    /// The default collector alone.
    pub fn new() -> Self {
        Self::default()
    }

    /// The matrix that a command line asks for. It is no part of the public interface.
    #[doc(hidden)]
    pub fn of(collectors: Collectors, stress: bool) -> Self {
        Self { collectors, stress }
    }

    /// Uses every collector, unless the case names one.
    pub fn all_collectors(self) -> Self {
        Self { collectors: Collectors::All, ..self }
    }

    /// Repeats each small run with a collection at every safe point.
    pub fn with_stress(self) -> Self {
        Self { stress: true, ..self }
    }

    fn collectors_for(self, case: &Case) -> Vec<Collector> {
        match (case.directives.settings.gc, self.collectors) {
            (Some(only), _) | (None, Collectors::Only(only)) => vec![only],
            // Each collector gives an image its own transcript, so they cannot be compared on one.
            (None, Collectors::All) if case.language().is_some() => Collector::VARIANTS.to_vec(),
            (None, _) => vec![Options::default().collector],
        }
    }
}

/// How to check cases.
#[derive(Clone)]
pub struct Plan<'a> {
    pub engines: Vec<&'a dyn Engine>,
    pub matrix: Matrix,
    /// The steps allowed to a case that sets no limit, in place of the usual budget.
    pub steps: Option<u64>,
}

/// A result, with the transcript that it is about.
#[derive(Clone, Debug)]
pub struct Judged {
    pub result: CaseResult,
    pub transcript: Vec<Line>,
}

/// One way to run a case.
#[derive(Clone, Copy)]
struct Setup<'a> {
    engine: &'a dyn Engine,
    collector: Collector,
    stress: bool,
    /// The steps allowed, unless the case sets its own limit.
    steps: u64,
}

impl<'a> Plan<'a> {
    pub fn new(engines: Vec<&'a dyn Engine>, matrix: Matrix) -> Self {
        Self { engines, matrix, steps: None }
    }

    /// Runs `case` on each configuration, and judges what they showed.
    pub fn check(&self, case: &Case) -> CaseResult {
        self.judge(case).result
    }

    /// The same, with the transcript that most of them gave.
    pub fn judge(&self, case: &Case) -> Judged {
        let (mut result, mut transcript) = (case.blank_result(), Vec::new());
        match catch_panic(|| case.prepare()) {
            Ok(prepared) => {
                let mut all = Vec::new();
                let gave_up = self.gather(case, &prepared, &mut all).is_break();
                transcript = compare::judge(&case.directives, all, gave_up, &mut result);
                if let Some(problem) = compare::dead_variables(&result, &self.engines) {
                    result.fail(problem);
                }
                if result.passed() && !case.directives.permit.is_empty() {
                    self.explore(case, &prepared, &mut result);
                }
            }
            Err(panic) => result.fail(Problem::Invalid {
                message: format!("konform panicked while reading this case: {panic}"),
            }),
        }
        Judged { result, transcript }
    }

    /// `case` as it is to be put to another interpreter. If it has no expectation it gets the
    /// engines' transcript, or else the error is their failure. A written one is taken on trust.
    pub fn settle(&self, case: &Case) -> Result<Case, Box<CaseResult>> {
        if !case.parts.is_empty() {
            let mut result = case.blank_result();
            result.fail(Problem::Invalid { message: crate::parts::ONE_FILE.to_owned() });
            return Err(Box::new(result));
        }
        if case.directives.expect.is_empty() {
            return self.vet(case);
        }
        // Only Scheme can print text, or give a value, that reads as an error or a limit.
        let is_scheme = case.language().is_some_and(|it| it.family() == Family::Scheme);
        let is_doubtful = is_scheme && case.directives.expect.iter().any(Line::is_bad);
        let brief =
            || Plan { steps: Some(BRIEF_STEPS), ..Plan::new(vec![self.engines[0]], Matrix::new()) };
        Ok(is_doubtful.then(|| brief().vet(case).ok()).flatten().unwrap_or_else(|| case.clone()))
    }

    /// Like [`settle`](Self::settle), but the engines must also meet an expectation that is written.
    pub fn vet(&self, case: &Case) -> Result<Case, Box<CaseResult>> {
        let Judged { result, transcript } = self.judge(case);
        if !result.passed() {
            return Err(Box::new(result));
        }
        let mut case = case.clone();
        if case.directives.expect.is_empty() {
            case.directives.expect = transcript;
            return Ok(case);
        }
        for (expected, actual) in case.directives.expect.iter_mut().zip(transcript) {
            if expected.is_bad() && !actual.is_bad() && same_line(expected, &actual) {
                *expected = actual;
            }
        }
        Ok(case)
    }

    fn explore(&self, case: &Case, prepared: &Prepared, result: &mut CaseResult) {
        let program = prepared.program().map_err(|error| format!("bad `permit`: {error}"));
        let search = |program| {
            catch_panic(|| schedules::mismatches(case, program, &self.engines))
                .map_err(|panic| format!("konform panicked while exploring this case: {panic}"))
        };
        match program.and_then(search) {
            Ok(all) => all.into_iter().for_each(|it| result.fail(Problem::Schedules(it))),
            Err(message) => result.fail(Problem::Invalid { message }),
        }
    }

    /// Stops at a run that exhausts a budget, since each of the others would take as long.
    fn gather(&self, case: &Case, prepared: &Prepared, all: &mut Vec<Shown>) -> ControlFlow<()> {
        for collector in self.matrix.collectors_for(case) {
            for &engine in &self.engines {
                let steps =
                    self.steps.unwrap_or_else(|| step_budget(all.iter().map(|it| &it.outcome)));
                let setup = Setup { engine, collector, stress: false, steps };
                let shown = run(case, prepared, setup);
                let outcome = &shown.outcome;
                let exhausted = outcome.limit.is_some_and(|limit| is_budget(case, limit));
                let small = outcome.stats.is_some() && is_small(&outcome.runs[0].machine);
                compare::file(shown, all);
                if exhausted {
                    return ControlFlow::Break(());
                }
                if self.matrix.stress && small {
                    compare::file(run(case, prepared, Setup { stress: true, ..setup }), all);
                }
            }
        }
        ControlFlow::Continue(())
    }
}

/// What a single run shows.
fn run(case: &Case, prepared: &Prepared, setup: Setup<'_>) -> Shown {
    let Setup { engine, collector, stress, steps } = setup;
    let output = OUTPUT_BUDGET + case.text.len();
    let budgets = Settings { steps: Some(steps), output: Some(output), ..Settings::default() };
    let settings = case.directives.settings.or(budgets);
    let options = Options { collector, stress, ..settings.options() };
    let (observation, panic) = match catch_panic(|| prepared.observe(engine, &options)) {
        Ok(observation) => (observation, None),
        Err(message) => (Observation::default(), Some(message)),
    };
    let Observation { transcript, errors, limit, stats, machine } = observation;
    let configuration =
        Configuration { engine: engine.name().into(), gc: collector.to_string(), stress };
    // `konform run` has no budgets, so the command must name the one that was reached.
    let needed = Settings {
        gc: Some(collector),
        steps: settings.steps.filter(|_| limit == Some(LimitKind::Steps)),
        output: settings.output.filter(|_| limit == Some(LimitKind::Output)),
        ..Settings::default()
    };
    let outcome = Outcome {
        stats: (limit.is_none() && panic.is_none()).then_some(stats),
        limit,
        panic,
        errors: errors.iter().take(MESSAGES_SHOWN).map(|e| case.locate(e)).collect(),
        reproduce: reproduction(case, &configuration, needed),
        runs: vec![Run { configuration, machine }],
        ..Outcome::default()
    };
    Shown { lines: transcript, outcome }
}

/// The steps allowed to the next run, after those that gave `outcomes`.
fn step_budget<'a>(outcomes: impl IntoIterator<Item = &'a Outcome>) -> u64 {
    let ended = outcomes.into_iter().find(|outcome| outcome.stats.is_some());
    let known = ended.map_or(0, |outcome| outcome.runs[0].machine.steps);
    known.saturating_mul(STEP_RATIO).max(STEP_BUDGET)
}

/// Whether `limit` is one that the case neither set nor expects.
fn is_budget(case: &Case, limit: LimitKind) -> bool {
    let own = case.directives.settings;
    let is_set = match limit {
        LimitKind::Steps => own.steps.is_some(),
        LimitKind::Heap => own.heap.is_some(),
        LimitKind::Output => false,
    };
    !is_set && split_limit(&case.directives.expect).is_none_or(|(expected, _)| expected != limit)
}

fn is_small(machine: &MachineFigures) -> bool {
    machine.steps <= STRESS_STEPS && machine.allocated_words <= STRESS_WORDS
}

/// The shell command that runs `case` on one configuration.
fn reproduction(case: &Case, configuration: &Configuration, settings: Settings) -> String {
    let mut words = vec!["--engine".into(), configuration.engine.clone()];
    words.extend(settings.flags());
    words.extend(configuration.stress.then(|| "--gc-stress".into()));
    case.run_command(false, words)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_run_that_ended_raises_the_budget_of_the_others() {
        let case = Case::from_text("a.eopl", "1").unwrap();
        let mut outcomes =
            Plan::new(vec![&konform_register::Register], Matrix::new()).check(&case).outcomes;
        assert_eq!(step_budget(&outcomes), STEP_BUDGET);
        outcomes[0].runs[0].machine.steps = 400_000_000;
        assert_eq!(step_budget(&outcomes), 8_000_000_000);
        outcomes[0].stats = None;
        assert_eq!(step_budget(&outcomes), STEP_BUDGET);
    }
}
