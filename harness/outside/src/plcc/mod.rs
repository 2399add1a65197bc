//! The adapter for interpreters made with PLCC or plcc-ng: builds one, and starts its `rep`.

mod lines;
mod project;

use super::{Blanks, Broken, CommandLine, Failure, Recipe, build};
use konform_check::answer::Run;
use konform_sandbox::{Input, Job, Limits, Output, SetupError, Stage, Workspace};
use project::{Project, Specification};
use std::path::PathBuf;

pub(super) use project::tool_for;

/// What the adapter is told, where it cannot tell.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PlccOptions {
    /// The command that starts `rep`. Nothing is then built.
    pub command: Option<CommandLine>,
    /// The specification, if it is not the shallowest file of a usual name.
    pub file: Option<String>,
}

/// Which PLCC a specification is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tool {
    Original,
    Next,
}

/// A built PLCC interpreter.
pub(super) struct Rep {
    starter: Starter,
    /// The folder of the specification, from the submission's.
    subfolder: PathBuf,
    /// The files around the original that it includes.
    pub helpers: Vec<PathBuf>,
}

enum Starter {
    Given(CommandLine),
    Java,
    Script,
    /// plcc-ng's, which is told the specification's name.
    Next(String),
}

const SOURCE: &str = "Java/Rep.java";
const CLASS: &str = "Java/Rep.class";

pub(super) fn prepare(
    workspace: &mut Workspace,
    options: &PlccOptions,
    recipe: &Recipe,
) -> Result<Rep, Failure> {
    if let Some(command) = &options.command {
        return Ok(Rep {
            starter: Starter::Given(command.clone()),
            subfolder: PathBuf::new(),
            helpers: Vec::new(),
        });
    }
    let project = Project::find(workspace.folder(), options.file.as_deref())?;
    let mut helpers = Vec::new();
    if recipe.build.is_none() {
        let original = recipe.original_folder();
        // Where the user's own folder is run in place, nothing of theirs is removed or changed.
        let is_copy = original.as_deref() != Some(workspace.folder());
        if is_copy {
            // Nothing of the submission has run yet, so it can have planted no link.
            helpers = (project.tidy(workspace.folder(), original.as_deref()))
                .map_err(SetupError::during("prepare the specification"))?;
        }
        usual_build(workspace, &project, is_copy, recipe.build_limits)?;
    }
    let Project { subfolder, specification } = project;
    let starter = match specification {
        Some(Specification { name, tool: Tool::Next }) => Starter::Next(name),
        _ if workspace.folder().join(&subfolder).join(CLASS).is_file() => Starter::Java,
        _ if workspace.find("rep").is_ok() => Starter::Script,
        _ => {
            let reason = format!(
                "There is no `{CLASS}`, which `plccmk` makes from a `spec` or `grammar` file, and \
                 no `spec.plcc` for plcc-ng."
            );
            return Err(Broken { reason, log: String::new() }.into());
        }
    };
    Ok(Rep { starter, subfolder, helpers })
}

/// Java that was handed in may be older than the grammar, so it serves only where `plccmk` cannot.
fn usual_build(
    workspace: &mut Workspace,
    project: &Project,
    is_copy: bool,
    limits: Limits,
) -> Result<(), Failure> {
    let folder = workspace.folder().join(&project.subfolder);
    let has = |name: &str| folder.join(name).exists();
    let can_do_without = has(CLASS) || has(SOURCE) || workspace.find("rep").is_ok();
    let job = |program, arguments: &[&str]| Job {
        subfolder: project.subfolder.clone(),
        ..Job::new(program, Stage::Build, limits).with_arguments(arguments)
    };
    match &project.specification {
        Some(Specification { name, tool: Tool::Next }) => {
            only_this_one_lacks(workspace, "plcc-make", "plccmk")?;
            build(workspace, job("plcc-make", &[&format!("--spec={name}")]))
        }
        Some(Specification { name, .. }) if workspace.find("plccmk").is_ok() || !can_do_without => {
            only_this_one_lacks(workspace, "plccmk", "plcc-make")?;
            // `-c` clears the classes of rules that are gone, but also any that were written by hand.
            let may_be_stale = is_copy && has("Java");
            match build(workspace, job("plccmk", &[name])) {
                Err(Failure::Submission(_)) if may_be_stale => {
                    build(workspace, job("plccmk", &["-c", name]))
                }
                built => built,
            }
        }
        _ if has(SOURCE) => build(workspace, job("javac", &["-cp", "Java", SOURCE])),
        _ => Ok(()),
    }
}

/// Where a course has one PLCC, a submission for the other goes ungraded, and does not stop the class.
fn only_this_one_lacks(workspace: &Workspace, needed: &str, other: &str) -> Result<(), SetupError> {
    match workspace.find(needed) {
        Err(lack) if workspace.find(other).is_ok() => {
            let action = format!("build with `{other}` what is written for `{needed}`");
            Err(SetupError::during(action)(std::io::Error::other(lack.to_string())))
        }
        _ => Ok(()),
    }
}

impl Rep {
    /// `text` is the program, which is in the file of `blanks`.
    pub fn run(
        &self,
        workspace: &mut Workspace,
        text: &str,
        blanks: &Blanks,
        limits: Limits,
    ) -> Result<Run, SetupError> {
        let output = self.start(workspace, blanks, limits)?;
        // plcc-ng scans all its input first, and runs nothing if it meets a strange character.
        let Some(before) = lines::scanned(&output.stdout, text) else {
            return Ok(lines::read(output, text));
        };
        let file = workspace.give("scanned.plcc", before)?;
        let mut start = self.start(workspace, &Blanks { file: &file, ..*blanks }, limits)?;
        if !lines::has_syntax_error(&start.stdout) {
            start.stdout += &output.stdout;
        }
        Ok(lines::read(start, text))
    }

    fn start(
        &self,
        workspace: &mut Workspace,
        blanks: &Blanks,
        limits: Limits,
    ) -> Result<Output, SetupError> {
        let usual = |program, arguments: &[&str]| Job {
            input: Input::File(blanks.file.to_owned()),
            ..Job::new(program, Stage::Run, limits).with_arguments(arguments)
        };
        let job = match &self.starter {
            Starter::Given(line) => line.job_for(blanks, limits),
            Starter::Java => usual("java", &["-cp", "Java", "Rep", "-n"]),
            Starter::Script => usual("rep", &["-n"]),
            Starter::Next(name) => {
                usual("plcc-rep", &[&format!("--spec={name}"), "--verbose-format=json"])
            }
        };
        // Values and errors come on different streams, and their order is part of the answer.
        let job = Job { merge_streams: true, subfolder: self.subfolder.clone(), ..job };
        match &self.starter {
            Starter::Given(line) => line.run(workspace, &job),
            _ => workspace.run(&job),
        }
    }
}
