//! Probes an interpreter of the EOPL family: its forms first, since all else is asked with them.

mod forms;
mod names;
mod threads;
mod values;

use super::ProbeError;
use super::draft::Draft;
use super::examiner::{Examiner, Reply};
use konform_check::fair::Slices;
use konform_spec::eopl::Profile;
use konform_spec::language::Language;

/// Places where an expression is parsed and never run. Text follows it, so it must be read whole.
const DEAD_CODE: [&str; 2] = ["let f = proc (d) HERE in 7", "if zero?(1) then HERE else 7"];

pub(super) fn learn(
    language: &Language,
    examiner: &mut Examiner,
    draft: &mut Draft,
) -> Result<Slices, ProbeError> {
    forms::learn(language, examiner, draft)?;
    names::learn(&mut Inquirer::new(examiner, draft)?);
    threads::learn_what_is_spawned(&mut Inquirer::new(examiner, draft)?);
    values::learn(&mut Inquirer::new(examiner, draft)?);
    Ok(threads::learn(&mut Inquirer::new(examiner, draft)?))
}

/// Asks questions in the dialect as it is known so far, and notes what they teach.
struct Inquirer<'a, 'e> {
    examiner: &'a mut Examiner<'e>,
    draft: &'a mut Draft,
    language: Language,
}

impl<'a, 'e> Inquirer<'a, 'e> {
    fn new(examiner: &'a mut Examiner<'e>, draft: &'a mut Draft) -> Result<Self, ProbeError> {
        Ok(Self { language: draft.language()?, examiner, draft })
    }

    fn profile(&self) -> &Profile {
        self.language.profile().eopl().expect("a profile keeps its family")
    }

    /// `program`, which is in the usual spelling, in the dialect's. `None` if that lacks a form.
    fn say(&self, program: &str) -> Option<String> {
        forms::say(&self.language, program)
    }

    fn ask(&mut self, program: &str) -> Option<Reply> {
        let text = self.say(program)?;
        Some(self.examiner.ask(&text))
    }
}
