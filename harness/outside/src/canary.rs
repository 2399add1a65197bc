//! Tells a broken tool from a broken submission, by giving the tool something that cannot be wrong.

use super::plcc::{Tool, tool_for};
use super::{Driver, Interpreter, PlccOptions, RacketOptions, Recipe};
use konform_check::answer::{Program, Run};
use konform_sandbox::{Ending, Job, Sandbox, SetupError, Stage};
use std::num::NonZeroU32;
use std::path::Path;

/// What was said by an interpreter that could not get as far as a program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Complaint(pub String);

impl Complaint {
    /// The last line that is not Java's remark on its options.
    fn last_words(&self) -> Option<&str> {
        self.0.lines().map(str::trim).rfind(|it| !it.is_empty() && !it.starts_with("Picked up "))
    }
}

impl Interpreter {
    /// Its complaint, if `run` is like that of an interpreter that did not start. The workspace's
    /// name, which differs from run to run, is left out.
    pub fn complaint(&self, run: &Run) -> Option<Complaint> {
        let Run { transcript, error_output, ending, .. } = run;
        let text = match ending {
            Ending::NotStarted => error_output.clone(),
            Ending::Exited(1..) | Ending::Crashed(_)
                if transcript.iter().all(|it| it.is_error()) =>
            {
                format!("The interpreter {ending}.\n{error_output}")
            }
            _ => return None,
        };
        let workspace = self.workspace.folder().with_file_name("").display().to_string();
        Some(Complaint(text.trim_end().replace(&workspace, "")))
    }
}

impl Recipe {
    /// An error if the tools, left to themselves, fail as they did on the submission in `folder`.
    pub fn blame_tools(
        &self,
        sandbox: &Sandbox,
        folder: &Path,
        complaint: &Complaint,
    ) -> Result<(), SetupError> {
        let blame = |tool: &str, own: Option<Complaint>| match own {
            Some(own) if own.last_words() == complaint.last_words() => {
                Err(SetupError::CannotStart {
                    command: tool.to_owned(),
                    reason: format!(
                        "it fails in the sandbox even without the submission, so no mark is given. \
                     Check that it is installed whole, and that `allow` lets all of it in.\n{}",
                        own.0
                    ),
                })
            }
            _ => Ok(()),
        };
        for program in self.programs() {
            let job = Job::new(program, Stage::Run, self.limits).with_arguments(["--version"]);
            let output = sandbox.workspace()?.run(&job)?;
            let words = format!("It {}.\n{}", output.ending, output.stderr.trim_end());
            let has_failed = output.ending != Ending::Exited(0) && !output.stderr.is_empty();
            blame(&format!("`{program}`"), has_failed.then_some(Complaint(words)))?;
        }
        let Some(Canary { tool, driver, file, text }) = self.canary(folder) else { return Ok(()) };
        let workspace = sandbox.workspace()?;
        std::fs::write(workspace.folder().join(file), text)
            .map_err(SetupError::during(format!("try {tool}")))?;
        let recipe = Recipe { driver, build: None, ..self.clone() };
        let mut canary = Interpreter::start(workspace, &recipe)?;
        let run = canary.run(&Program { text: "1", extension: "txt", slice: NonZeroU32::MIN })?;
        blame(tool, canary.complaint(&run))
    }

    fn canary(&self, folder: &Path) -> Option<Canary> {
        let plcc = || Driver::Plcc(PlccOptions::default());
        match &self.driver {
            Driver::Racket(_) => Some(Canary {
                tool: "Racket",
                driver: Driver::Racket(RacketOptions::default()),
                file: "main.rkt",
                text: "#lang eopl\n(define (run text) 1)\n",
            }),
            Driver::Plcc(PlccOptions { command: None, file }) if self.build.is_none() => {
                Some(match tool_for(folder, file.as_deref())? {
                    Tool::Original => Canary {
                        tool: "PLCC",
                        driver: plcc(),
                        file: "grammar",
                        text: "skip BLANK '\\s+'\nNUM '\\d+'\n%\n<top> ::= <NUM>\n",
                    },
                    Tool::Next => Canary {
                        tool: "plcc-ng",
                        driver: plcc(),
                        file: "spec.plcc",
                        text: "skip BLANK '\\s+'\ntoken NUM '\\d+'\n%\n<Top> ::= <NUM>\n%\nPython\n",
                    },
                })
            }
            Driver::Command(_) | Driver::Batch(_) | Driver::Plcc(_) => None,
        }
    }
}

/// The least submission that a tool takes.
struct Canary {
    tool: &'static str,
    driver: Driver,
    file: &'static str,
    text: &'static str,
}
