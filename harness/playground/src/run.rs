//! A run to its end, whose transcript reaches the page as it grows.

use crate::inspect::warnings;
use crate::problem::{Editor, Problem, Severity, unplaced};
use crate::program::{MAX_HEAP_WORDS, Program};
use crate::{Outcome, Page, Reply};
use konform_check::case::Case;
use konform_reports::terminal::stats::grouped;
use konform_runtime::{Monitor, Options, replay};
use konform_spec::language::Family;
use konform_spec::observation::{LimitKind, MachineFigures, Observation, Stats};
use serde::Serialize;
use std::cell::{Cell, RefCell};

/// How many of the runtime's polls, each some thousand steps, pass between two pieces of output.
const POLLS_PER_PIECE: u32 = 256;

#[derive(Serialize)]
pub struct Ending {
    problems: Vec<Problem>,
    /// A sentence on the limit that ended it.
    limit: Option<String>,
    stats: Stats,
    machine: MachineFigures,
}

pub fn run(program: &Program, page: Page) -> Outcome<Ending> {
    let case = program.case()?;
    let printer = Printer { page, waiting: RefCell::default(), polls: Cell::default() };
    let options = program.settings(&case)?.options();
    let options = Options { monitor: Some(&printer), keep_transcript: false, ..options };
    let Observation { errors, limit, stats, machine, .. } = observe(program, &case, &options)?;
    printer.flush();
    let mut problems = Editor::Program.problems(&case.text, Severity::Error, &errors);
    problems.extend(warnings(&case));
    let limit = limit.map(|limit| explain(limit, &case, &options));
    Ok(Ending { problems, limit, stats, machine })
}

fn observe(program: &Program, case: &Case, options: &Options) -> Outcome<Observation> {
    let (prepared, engine) = (case.prepare(), program.engine()?);
    match program.schedule()? {
        Some(schedule) => replay(prepared.program().map_err(unplaced)?, engine, options, &schedule)
            .map_err(unplaced),
        None => Ok(prepared.observe(engine, options)),
    }
}

fn explain(limit: LimitKind, case: &Case, options: &Options) -> String {
    let (amount, unit, can_rise) = match limit {
        LimitKind::Steps => (options.steps.unwrap_or(u64::MAX), "steps", true),
        LimitKind::Heap => (options.heap as u64, "words of heap", options.heap < MAX_HEAP_WORDS),
        LimitKind::Output => (options.output as u64, "bytes of output", false),
    };
    let advice = if can_rise {
        let comment = case.language().map_or(Family::Eopl, |it| it.family()).comment();
        format!("A line such as `{comment} {limit}: {}` allows more.", amount.saturating_mul(2))
    } else {
        "`konform run` allows more.".to_owned()
    };
    format!("The program needs more than {} {unit}. {advice}", grouped(amount))
}

/// Sends the transcript in pieces, few enough for the page to keep up with.
struct Printer<'a> {
    page: Page<'a>,
    waiting: RefCell<String>,
    polls: Cell<u32>,
}

impl Printer<'_> {
    fn flush(&self) {
        let text = self.waiting.take();
        if !text.is_empty() {
            Reply::<()>::Printed(&text).send(self.page);
        }
    }
}

impl Monitor for Printer<'_> {
    fn printed(&self, text: &str) {
        self.waiting.borrow_mut().push_str(text);
    }

    fn interrupted(&self) -> bool {
        if self.polls.replace((self.polls.get() + 1) % POLLS_PER_PIECE) == 0 {
            self.flush();
        }
        false
    }
}
