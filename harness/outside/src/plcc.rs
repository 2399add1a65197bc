//! The adapter for interpreters made with PLCC: builds one, and reads `rep`'s lines as a transcript.

use super::{Blanks, Broken, CommandLine, Failure, Recipe, Run, build};
use konform_sandbox::{Input, Job, Limits, Output, SetupError, Stage, Workspace};
use std::path::{Path, PathBuf};

/// A built PLCC interpreter.
pub(super) struct Rep {
    starter: Starter,
    /// The folder of the grammar, from the submission's.
    subfolder: PathBuf,
}

enum Starter {
    Given(CommandLine),
    Java,
    Script,
}

/// The usual names of the file that `plccmk` reads.
const GRAMMARS: [&str; 2] = ["grammar", "spec"];
const SOURCE: &str = "Java/Rep.java";
const CLASS: &str = "Java/Rep.class";

pub(super) fn prepare(
    workspace: &mut Workspace,
    command: Option<&CommandLine>,
    recipe: &Recipe,
) -> Result<Rep, Failure> {
    if let Some(command) = command {
        return Ok(Rep { starter: Starter::Given(command.clone()), subfolder: PathBuf::new() });
    }
    let subfolder = project(workspace.folder()).unwrap_or_default();
    let folder = workspace.folder().join(&subfolder);
    if recipe.build.is_none()
        && let Some(job) = usual_build(workspace, &folder, recipe.build_limits)
    {
        build(workspace, Job { subfolder: subfolder.clone(), ..job })?;
    }
    let starter = if folder.join(CLASS).is_file() {
        Starter::Java
    } else if workspace.find("rep").is_ok() {
        Starter::Script
    } else {
        let reason = format!("There is no `{CLASS}`, which `plccmk` makes from a `grammar` file.");
        return Err(Broken { reason, log: String::new() }.into());
    };
    Ok(Rep { starter, subfolder })
}

/// Java that was handed in may be older than the grammar, so it serves only where `plccmk` cannot.
fn usual_build(workspace: &Workspace, folder: &Path, limits: Limits) -> Option<Job> {
    let has = |name: &str| folder.join(name).is_file();
    let can_do_without = has(CLASS) || has(SOURCE) || workspace.find("rep").is_ok();
    let job = |program| Job::new(program, Stage::Build, limits);
    match GRAMMARS.into_iter().find(|name| has(name)) {
        Some(grammar) if workspace.find("plccmk").is_ok() || !can_do_without => {
            Some(job("plccmk").with_arguments([grammar]))
        }
        _ => has(SOURCE).then(|| job("javac").with_arguments(["-cp", "Java", SOURCE])),
    }
}

/// The shallowest folder that holds a grammar or PLCC's output, since students zip the enclosing one.
fn project(submission: &Path) -> Option<PathBuf> {
    let is_project = |folder: &Path| {
        folder.join("Java").is_dir() || GRAMMARS.iter().any(|name| folder.join(name).is_file())
    };
    let entries = walkdir::WalkDir::new(submission).max_depth(3).sort_by_file_name().into_iter();
    let folders = entries.flatten().filter(|it| it.file_type().is_dir() && is_project(it.path()));
    let shallowest = folders.min_by_key(walkdir::DirEntry::depth)?;
    Some(shallowest.path().strip_prefix(submission).ok()?.to_owned())
}

impl Rep {
    pub fn run(
        &self,
        workspace: &mut Workspace,
        blanks: &Blanks,
        limits: Limits,
    ) -> Result<Run, SetupError> {
        let usual = |program, arguments: &[&str]| Job {
            input: Input::File(blanks.file.to_owned()),
            ..Job::new(program, Stage::Run, limits).with_arguments(arguments)
        };
        let job = match &self.starter {
            Starter::Given(line) => line.job_for(blanks, limits),
            Starter::Java => usual("java", &["-cp", "Java", "Rep", "-n"]),
            Starter::Script => usual("rep", &["-n"]),
        };
        // Values and errors come on different streams, and their order is part of the answer.
        let job = Job { merge_streams: true, subfolder: self.subfolder.clone(), ..job };
        let output = match &self.starter {
            Starter::Given(line) => line.run(workspace, &job)?,
            Starter::Java | Starter::Script => workspace.run(&job)?,
        };
        Ok(translate(output).into())
    }
}

/// PLCC's languages cannot print, so a line that is neither a result nor an error is a remark.
fn translate(Output { stdout: printed, mut stderr, ending }: Output) -> Output {
    const PROMPT: &str = "--> ";
    const MOST_REMARKS: usize = 16 << 10;
    let mut stdout = String::new();
    for line in printed.lines() {
        let line = line.trim_start_matches(PROMPT).trim_end();
        if let Some(value) = value(line) {
            stdout += &format!("=> {value}\n");
            continue;
        }
        if line.starts_with("%%%") {
            stdout += "=> error\n";
        }
        if stderr.len() < MOST_REMARKS && !line.is_empty() {
            stderr += &line[..line.floor_char_boundary(MOST_REMARKS)];
            stderr.push('\n');
        }
    }
    Output { stdout, stderr, ending }
}

fn value(line: &str) -> Option<&str> {
    let is_procedure = line == "proc" || line.starts_with("proc(") && line.ends_with(')');
    // Homework adds values of its own, such as lists, but a remark has spaces between its words.
    let is_one_word = !line.is_empty() && !line.contains(char::is_whitespace);
    let is_list = line.starts_with('[') && line.ends_with(']');
    match line {
        _ if line.starts_with("%%%") => None,
        _ if is_procedure => Some("<proc>"),
        _ => (is_one_word || is_list).then_some(line),
    }
}
