//! Judges a submission's run of one question, and words what the student is told of it.

use super::assignment::{Group, Question};
use super::schedules::Schedules;
use konform_check::answer::Program;
use konform_check::answer::Run;
use konform_check::answer::judge;
use konform_check::answer::{self, Extra};
use konform_check::case::Case;
use konform_check::case::comment_markers;
use konform_check::case::directives::keyed_lines;
use konform_check::plan::Judged;
use konform_reports::check::{CaseResult, Outcome, Problem, Status};
use konform_reports::diff;
use konform_reports::grade::{Failure, Verdict};
use konform_sandbox::Ending;
use konform_spec::transcript::{Line, texts};
use serde::{Deserialize, Serialize};

/// The most bytes shown from each end of a program or of error output.
const END_BYTES: usize = 2 << 10;

const NO_SCHEDULE: &str = "The threads may take turns in any order, but no order gives your \
                           output. What is shown as expected is what one order gives.";
const UNDECIDED: &str = "The threads may take turns in any order, and there are too many orders to \
                         tell whether one gives your output. Ask your instructor to look at it.";

/// What a submission made of one question.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Answer {
    pub verdict: Verdict,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub failure: Option<Box<Failure>>,
    /// Whether it passed by an error that some schedule gives, which shows no skill with values.
    #[serde(default)]
    pub only_an_error: bool,
    /// What it printed, if that is not the expectation and the question is visible.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub transcript: Option<Vec<Line>>,
}

impl Answer {
    /// One with nothing to tell.
    pub fn bare(verdict: Verdict) -> Answer {
        Answer { verdict, failure: None, only_an_error: false, transcript: None }
    }

    /// What diagnosis can learn from it. An answer that only another schedule gives is not the
    /// expected one, though it passes.
    pub fn evidence(&self, case: &Case) -> Option<Judged> {
        let mut result = CaseResult::new(&case.name);
        result.status = match (self.verdict, &self.transcript) {
            (Verdict::Passed, None) => Status::Passed,
            (Verdict::Passed | Verdict::Failed, Some(_)) => Status::Failed,
            // Only an error that earned nothing fails with the expected transcript.
            (Verdict::Failed, None) => {
                let (status, message) = (Status::Failed, judge::UNEARNED.to_owned());
                result.fail(Problem::Interpreter { outcome: 0, status, message });
                status
            }
            (Verdict::Timeout, _) => Status::Timeout,
            (Verdict::Crashed, _) => Status::Crashed,
            (Verdict::MemoryLimit, _) => Status::MemoryLimit,
            (Verdict::OutputLimit, _) => Status::OutputLimit,
            _ => return None,
        };
        if let Some(failure) = &self.failure {
            let error_output = failure.error_output.clone();
            result.outcomes.push(Outcome { error_output, ..Outcome::default() });
        }
        Some(Judged { result, transcript: self.transcript.clone().unwrap_or_default() })
    }
}

/// A question, with all else that its answer depends on besides the submission.
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub group: &'a Group,
    pub question: &'a Question,
    /// Whether the student may see why it failed.
    pub explained: bool,
}

impl Item<'_> {
    pub fn program(&self) -> Program<'_> {
        (&self.question.case).into()
    }

    /// Changes whenever the answer might. Points and names are no part of it.
    pub fn fingerprint(&self) -> String {
        let Item { group, question: Question { case, .. }, explained } = self;
        let (language, directives) = (case.language().map(|it| it.profile()), &case.directives);
        let how = (
            group.extras(),
            group.compare,
            group.schedule,
            group.unparsed,
            group.hidden,
            explained,
        );
        super::store::fingerprint((self.program(), &directives.expect, language, how))
    }

    pub(super) fn judge(&self, run: Run, schedules: &Schedules) -> Answer {
        let (case, extras) = (&self.question.case, self.group.extras());
        let run = self.group.compare.narrowed(run);
        let judged = answer::result(case, run.clone(), &extras);
        let is_kept = !judged.result.passed() && !self.group.hidden;
        let transcript = is_kept.then(|| first_lines(&judged.transcript));
        Answer { transcript, ..self.under_any_schedule(judged, run, schedules) }
    }

    fn under_any_schedule(&self, judged: Judged, run: Run, schedules: &Schedules) -> Answer {
        let (case, extras) = (&self.question.case, self.group.extras());
        let is_other =
            judged.result.problems.iter().any(|it| matches!(it, Problem::Transcript { .. }));
        if !is_other || !matches!(run.ending, Ending::Exited(_)) {
            return self.answer(judged);
        }
        let theirs = judge::as_expectation(&judged.transcript, answer::errors(&extras));
        match schedules.judge(self.group, self.question, &theirs) {
            None => self.answer(judged),
            Some(Verdict::Passed) => {
                let mut case = case.clone();
                case.directives.expect = theirs;
                let only_an_error = !judge::expects_value(&case.directives.expect);
                Answer { only_an_error, ..self.answer(answer::result(&case, run, &extras)) }
            }
            Some(verdict) => {
                let mut answer = Answer { verdict, ..self.answer(judged) };
                let remark = if verdict == Verdict::Undecided { UNDECIDED } else { NO_SCHEDULE };
                answer.failure.iter_mut().for_each(|failure| failure.remarks.push(remark.into()));
                answer
            }
        }
    }

    fn answer(&self, Judged { result, transcript }: Judged) -> Answer {
        let remarks = result.problems.iter().filter_map(|problem| match problem {
            Problem::Interpreter { message, .. } => Some(message.clone()),
            _ => None,
        });
        let failure = (!result.passed() && self.explained).then(|| {
            let expected = &self.question.case.directives.expect;
            let expected = as_judged(expected, &transcript, &self.group.extras());
            Box::new(Failure {
                remarks: remarks.collect(),
                diff: diff::rows(&texts(&expected), &texts(&transcript)),
                error_output: both_ends(&result.outcomes[0].error_output),
                ..self.blank_failure()
            })
        });
        Answer { failure, ..Answer::bare(result.status.into()) }
    }

    /// A failure for this reason alone, whatever was printed.
    pub fn failed_because(&self, reason: &str) -> Answer {
        let failure = || Failure { remarks: vec![reason.into()], ..self.blank_failure() };
        Answer {
            failure: self.explained.then(failure).map(Box::new),
            ..Answer::bare(Verdict::Failed)
        }
    }

    /// The program keeps the comments that explain it, and loses those that are for konform.
    fn blank_failure(&self) -> Failure {
        let case = &self.question.case;
        let markers = comment_markers(&case.name);
        let lines = keyed_lines(&case.text, &markers).into_iter().filter(|(_, key)| key.is_none());
        let mut program = both_ends(&lines.map(|(line, _)| line).collect::<String>());
        if let Some(slice) = case.directives.settings.slice {
            program = format!("{} slice: {slice}\n{program}", markers[0]);
        }
        let (rules, form_rules) = (case.directives.rules.clone(), case.form_rules());
        Failure { program, rules, form_rules, ..Failure::default() }
    }
}

/// Where any error will do, the student's own is not shown as a difference.
fn as_judged(expected: &[Line], actual: &[Line], extras: &[Extra]) -> Vec<Line> {
    let lines = expected.iter().enumerate().map(|(place, line)| {
        let will_do = |own: &&Line| judge::same(line, own, answer::errors(extras));
        actual.get(place).filter(|own| own.is_error()).filter(will_do).unwrap_or(line)
    });
    lines.cloned().collect()
}

/// As much of a transcript as is worth keeping.
fn first_lines(transcript: &[Line]) -> Vec<Line> {
    let mut bytes = 0;
    let fits = |line: &&Line| {
        bytes += line.bytes();
        bytes <= 2 * END_BYTES
    };
    transcript.iter().take_while(fits).cloned().collect()
}

fn both_ends(text: &str) -> String {
    if text.len() <= 3 * END_BYTES {
        return text.to_owned();
    }
    let head = &text[..text.floor_char_boundary(END_BYTES)];
    format!("{head}\n[…]\n{}", &text[text.ceil_char_boundary(text.len() - END_BYTES)..])
}
