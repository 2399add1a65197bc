//! Makes sure that a submission which does not start has itself to blame, before it is given a zero.

use super::assignment::Assignment;
use konform_check::answer::{Run, judge};
use konform_outside::{Complaint, Interpreter};
use konform_platforms::class::{Submission, Unpacked};
use konform_sandbox::{Sandbox, SetupError};
use std::path::Path;
use std::sync::OnceLock;

/// An interpreter that fails on this many of the shortest cases is taken not to start.
const CASES_TRIED: usize = 5;

/// Tests an assignment's set-up when there is cause to.
pub struct Proof<'a> {
    assignment: &'a Assignment,
    sandbox: &'a Sandbox,
    /// The submissions of which some must start, or fail in different ways.
    pub class: &'a [Submission],
    /// What they all say, if they all say the same.
    shared: OnceLock<Option<Complaint>>,
}

impl<'a> Proof<'a> {
    pub(super) fn new(assignment: &'a Assignment, sandbox: &'a Sandbox) -> Self {
        Proof { assignment, sandbox, class: &[], shared: OnceLock::new() }
    }

    /// An error if the first `run` of the submission in `folder` failed for a fault of the set-up.
    pub(super) fn clear(
        &self,
        folder: &Path,
        interpreter: &Interpreter,
        run: &Run,
    ) -> Result<(), SetupError> {
        let Some(complaint) = interpreter.complaint(run) else { return Ok(()) };
        self.assignment.recipe.blame_tools(self.sandbox, folder, &complaint)?;
        let Some(Complaint(words)) = self.shared.get_or_init(|| self.shared_complaint()) else {
            return Ok(());
        };
        Err(SetupError::CannotStart {
            command: "any submission".to_owned(),
            reason: format!(
                "all fail in the same way, so the assignment or the machine is the likely cause, and \
                 no mark is given. If the fault is the students' after all, give --accept-zeros.\n\
                 {words}"
            ),
        })
    }

    /// Tries one submission after another, for as long as they fail alike. In a class that can be
    /// graded, the first or the second ends the search.
    fn shared_complaint(&self) -> Option<Complaint> {
        let mut first: Option<(Complaint, Vec<String>)> = None;
        let mut tried = 0;
        for submission in self.class.iter().filter(|_| self.class.len() > 1) {
            // One that cannot be unpacked, or is empty, says nothing of the set-up.
            let Ok(unpacked) = Unpacked::new(submission, &self.assignment.landmarks()) else {
                continue;
            };
            let Some(root) = unpacked.root.as_ref().ok().filter(|it| files(it).next().is_some())
            else {
                continue;
            };
            let complaint = self.complaint_of(root).ok()??;
            let gist = gist(&complaint, root);
            if first.get_or_insert_with(|| (complaint, gist.clone())).1 != gist {
                return None;
            }
            tried += 1;
        }
        first.filter(|_| tried > 1).map(|(complaint, _)| complaint)
    }

    fn complaint_of(&self, folder: &Path) -> Result<Option<Complaint>, SetupError> {
        let Proof { assignment, sandbox, .. } = self;
        let mut cases: Vec<_> = assignment.questions().map(|(_, it)| &it.case).collect();
        let mut interpreter = assignment.start(sandbox.workspace()?, folder, &assignment.recipe)?;
        // On a case about an error, failing is what a right interpreter does.
        cases.retain(|it| {
            judge::expects_value(&it.directives.expect) || interpreter.broken().is_some()
        });
        cases.sort_by_key(|case| case.text.len());
        let mut first = None;
        for case in cases.into_iter().take(CASES_TRIED) {
            let run = interpreter.run(&case.into())?;
            let Some(complaint) = interpreter.complaint(&run) else { return Ok(None) };
            first.get_or_insert(complaint);
        }
        Ok(first)
    }
}

fn files(folder: &Path) -> impl Iterator<Item = walkdir::DirEntry> {
    walkdir::WalkDir::new(folder).into_iter().flatten().filter(|it| it.file_type().is_file())
}

/// The words of a complaint, without what is indented, as a traceback is, and without the names of
/// the submission's files.
fn gist(Complaint(text): &Complaint, folder: &Path) -> Vec<String> {
    let headlines = text.lines().filter(|line| !line.starts_with(char::is_whitespace));
    let text = files(folder).fold(headlines.collect::<Vec<_>>().join(" "), |text, file| {
        text.replace(&*file.file_name().to_string_lossy(), "\0")
    });
    text.split_whitespace().filter(|word| !word.contains('\0')).map(str::to_owned).collect()
}
