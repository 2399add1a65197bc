//! Gives each question its expectation: the written one, the solution's or the engines'.

use super::{Assignment, Group, Question, beside, mistake};
use crate::schedules::Schedules;
use anyhow::{Result, bail};
use konform_check::answer;
use konform_check::answer::judge;
use konform_check::location::Location;
use konform_check::plan::{Matrix, Plan};
use konform_outside::Interpreter;
use konform_reports::grade::Verdict;
use konform_reports::terminal::counted;
use konform_runtime::Engine;
use konform_sandbox::{Ending, Sandbox, Workspace};

/// The steps in which the engines check a written expectation. Beyond that it is taken on trust.
const SECOND_OPINION_STEPS: u64 = 5_000_000;

/// A solution that fails this many written values, and passes none, is not being run as it should be.
const FAILURES_BEYOND_DOUBT: usize = 3;

/// Why a question has no expectation, or a doubtful one, in words that follow its name.
enum Finding {
    Mistake(String),
    Doubt(String),
}

impl Assignment {
    /// Fills in the expectations that are not written, and doubts the written ones that seem
    /// wrong. The solution runs in `sandbox`, if there is one, just as a submission would, and
    /// how it fared is the result.
    pub fn settle(
        &mut self,
        reference: &dyn Engine,
        sandbox: Option<&Sandbox>,
    ) -> Result<Option<Proved>> {
        let mut solution = self.solution(sandbox)?;
        let mut mistakes = Vec::new();
        for (group, table) in self.groups.iter_mut().zip(&self.file.groups) {
            let (mut questions, unparsed) = (std::mem::take(&mut group.questions), group.unparsed);
            for question in &mut questions {
                let finding = match &mut solution {
                    Some(solution) => solution.ask(group, question)?,
                    None => ask_engines(question, unparsed, reference),
                };
                // The engines know where a line that reads as an error is a value.
                if !unparsed
                    && !question.case.directives.expect.is_empty()
                    && let Ok(case) =
                        Plan::new(vec![reference], Matrix::new()).settle(&question.case)
                {
                    question.case = case;
                }
                let (name, expect) = (&question.name, &mut question.case.directives.expect);
                let had_lines = !expect.is_empty();
                group.compare.narrow(expect);
                if had_lines && expect.is_empty() {
                    self.warnings
                        .push(format!("{name} expects no `=>` line, and only those are compared"));
                }
                match finding {
                    Some(Finding::Mistake(why)) => {
                        mistakes.push(mistake(&table.name, format!("{name} {why}")));
                    }
                    Some(Finding::Doubt(why)) => self.warnings.push(format!("{name} {why}")),
                    None => {}
                }
            }
            group.questions = questions;
        }
        if let Some((solution, at)) = solution.as_ref().zip(self.file.solution.as_ref()) {
            let Solution { complaint, gave_a_value, written_values, .. } = solution;
            // Its every answer would be "an error", and any broken submission would match that.
            if let Some(complaint) = complaint.as_ref().filter(|_| !gave_a_value) {
                let message = format!("the solution gives no value for any case: {complaint}");
                mistakes = vec![mistake(at, message)];
            } else if written_values.passed == 0 && written_values.asked >= FAILURES_BEYOND_DOUBT {
                let message =
                    format!("{written_values} with a value, so no submission would pass one");
                let help = "`konform check` with the same interpreter shows what it gives";
                mistakes.push(mistake(at, message).with_help(help));
            }
        }
        if !mistakes.is_empty() {
            bail!(self.error(&mistakes));
        }
        if let (Some(solution), Some(style)) = (&mut solution, &mut self.style) {
            let report = style.check(&mut solution.interpreter, &self.recipe)?;
            self.warnings.extend(style.fit_to(&report));
        }
        Ok(solution.map(|solution| solution.proved))
    }

    fn solution(&self, sandbox: Option<&Sandbox>) -> Result<Option<Solution>> {
        let Some(path) = &self.file.solution else { return Ok(None) };
        let workspace = sandbox.map_or_else(Workspace::trusted, Sandbox::workspace)?;
        let interpreter =
            self.start(workspace, &beside(&self.path, path.get_ref()), &self.recipe)?;
        if let Some(broken) = interpreter.broken() {
            let message = format!("the solution does not start. {}", broken.reason);
            bail!(self.error(&[mistake(path, message).with_help(broken.log.trim())]));
        }
        Ok(Some(Solution {
            interpreter,
            schedules: Schedules::default(),
            proved: Proved::default(),
            gave_a_value: false,
            written_values: Proved::default(),
            complaint: None,
        }))
    }
}

/// How the instructor's solution fared on the cases.
#[derive(Clone, Copy, Default)]
pub struct Proved {
    passed: usize,
    asked: usize,
}

impl Proved {
    fn count(&mut self, passed: bool) {
        self.passed += usize::from(passed);
        self.asked += 1;
    }
}

impl std::fmt::Display for Proved {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "the solution passes {} of {}", self.passed, counted(self.asked, "case"))
    }
}

/// The instructor's own interpreter.
struct Solution {
    interpreter: Interpreter,
    schedules: Schedules,
    proved: Proved,
    /// The same, of the cases whose `expect` lines have a value.
    written_values: Proved,
    gave_a_value: bool,
    /// Its last words on the first case that it gave no value for.
    complaint: Option<String>,
}

impl Solution {
    fn ask(&mut self, group: &Group, question: &mut Question) -> Result<Option<Finding>> {
        let (extras, run) = (group.extras(), self.interpreter.run(&(&question.case).into())?);
        let errors = answer::errors(&extras);
        let is_written = !question.case.directives.expect.is_empty();
        group.compare.narrow(&mut question.case.directives.expect);
        let run = group.compare.narrowed(run).read_for(&question.case, errors);
        let (transcript, ending) = (judge::transcript(&run), run.ending);
        if matches!(ending, Ending::Exited(_)) && judge::expects_value(&transcript) {
            self.gave_a_value = true;
        } else if self.complaint.is_none() {
            let last_words = run.error_output.lines().next_back().unwrap_or_default();
            self.complaint = Some(format!("on {} it {ending}. {last_words}", question.name));
        }
        let by_another_schedule = || {
            let theirs = judge::as_expectation(&transcript, errors);
            matches!(ending, Ending::Exited(_))
                && self.schedules.judge(group, question, &theirs) == Some(Verdict::Passed)
        };
        let passes = !is_written
            || answer::result(&question.case, run, &extras).result.passed()
            || by_another_schedule();
        self.proved.count(passes);
        let expect = &mut question.case.directives.expect;
        if judge::expects_value(expect) {
            self.written_values.count(passes);
        }
        Ok(if is_written {
            (!passes).then(|| Finding::Doubt("expects what the solution does not give".into()))
        } else if !matches!(ending, Ending::Exited(_)) {
            Some(Finding::Mistake(format!("has no `expect` line, and the solution {ending}")))
        } else if transcript.is_empty() {
            Some(Finding::Mistake("has no `expect` line, and the solution prints nothing".into()))
        } else {
            *expect = transcript;
            None
        })
    }
}

fn ask_engines(question: &mut Question, unparsed: bool, reference: &dyn Engine) -> Option<Finding> {
    let case = &mut question.case;
    if matches!(case.location, Location::Builtin(_)) && !case.directives.expect.is_empty() {
        return None;
    }
    let plan = Plan::new(vec![reference], Matrix::new());
    match (case.directives.expect.is_empty(), unparsed || !case.parses()) {
        (false, true) => None,
        (false, false) => {
            let result = Plan { steps: Some(SECOND_OPINION_STEPS), ..plan }.check(case);
            let outcome = result.outcomes.first().filter(|it| it.limit.is_none() && !result.passed())?;
            Some(Finding::Doubt(format!(
                "is graded by what it expects, but konform gives `{}`; if the language differs on \
                 purpose, give its group `unparsed = true`",
                outcome.transcript.last().map_or("", String::as_str)
            )))
        }
        (true, true) => Some(Finding::Mistake(
            "has no `expect` line, and konform does not parse it; write its expectation, or name a \
             `solution`"
                .into(),
        )),
        (true, false) => match plan.settle(case) {
            Ok(settled) => {
                *case = settled;
                None
            }
            Err(_) => Some(Finding::Mistake("has no `expect` line, and does not end".into())),
        },
    }
}
