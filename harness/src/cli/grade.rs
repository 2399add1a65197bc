//! `konform grade`: marks a submission or a class.

use super::class::{Enrolment, Lists, Work};
use super::{Exit, console};
use crate::Harness;
use anyhow::{Result, anyhow};
use konform_files::write_atomically;
use konform_grade::assignment::Assignment;
use konform_grade::marking::Marker;
use konform_grade::results::Results;
use konform_grade::score::score;
use konform_grade::session::{Session, Spared};
use konform_grade::store::Record;
use konform_reports::grade::{
    GradeReport, Protections, SubmissionResult, gradescope, points, text,
};
use konform_reports::json;
use konform_reports::terminal::{STRONG, counted, visible};
use konform_sandbox::{Interrupt, Sandbox, SetupError, Shortfall};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Mark a submission or a whole class, in a sandbox
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform grade hw5/assignment.toml --submission alice.zip
  konform grade hw5 --class submissions.zip --out results
  konform grade hw5 --class submissions.zip --out results --roster gradebook.csv
  konform grade hw5 --class work --layout plain --roster class.xlsx --roster-column id=3
  konform grade hw5 --list")]
#[command(group = clap::ArgGroup::new("work").required(true))]
pub(super) struct Args {
    /// The assignment file, or its folder
    assignment: PathBuf,
    /// One submission: a folder, an archive or a single file
    #[arg(long, value_name = "PATH", group = "work")]
    submission: Option<PathBuf>,
    /// A download from Gradescope, Canvas or Moodle, or a folder or archive of submissions
    #[arg(long, value_name = "PATH", group = "work")]
    class: Option<PathBuf>,
    /// Only check the assignment, and list its cases
    #[arg(long, group = "work", conflicts_with_all = ["out", "json"])]
    list: bool,
    /// Write gradebooks and feedback here; a later run grades only what has changed
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print the marks as JSON
    #[arg(long)]
    json: bool,
    /// How many submissions to run at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Run everything again, whatever earlier runs found
    #[arg(long)]
    fresh: bool,
    /// Explain the failures in hidden groups too, for your own eyes
    #[arg(long, conflicts_with_all = ["class", "gradescope"])]
    show_hidden: bool,
    /// Go on even if this machine cannot give the sandbox every protection
    #[arg(long)]
    unprotected: bool,
    /// Give the marks even if every submission fails to start in the same way
    #[arg(long, requires = "class")]
    accept_zeros: bool,
    /// Keep Gradescope's results in this file, and stop before its time limit
    #[arg(long, value_name = "FILE", requires = "submission")]
    gradescope: Option<PathBuf>,
    #[command(flatten)]
    lists: Lists,
}

impl Args {
    pub(super) fn run(self, harness: &Harness) -> Result<Exit> {
        let began = Instant::now();
        let mut assignment = Assignment::load(&self.assignment, harness.default_engine())?;
        if self.list {
            assignment.settle(harness.default_engine(), None)?;
            console::warn(&assignment.warnings);
            console::warn(&assignment.too_large_to_search());
            return console::show(&listing(&assignment)).map(|()| Exit::Good);
        }
        Interrupt::listen()?;
        let graded = self.grade(assignment, harness, began);
        if let (Err(_), Some(interrupt)) = (&graded, Interrupt::received()) {
            console::note(&format!("\ninterrupted: {}\n", visible(&self.how_to_resume())));
            interrupt.obey();
        }
        let report = graded.inspect_err(|_| {
            // Gradescope would take what was saved so far for a mark.
            self.gradescope.iter().for_each(|partial| drop(std::fs::remove_file(partial)));
        })?;
        Ok(if report.ungraded.is_empty() { Exit::Good } else { Exit::Unable })
    }

    fn grade(
        &self,
        mut assignment: Assignment,
        harness: &Harness,
        began: Instant,
    ) -> Result<GradeReport> {
        let Enrolment { class, register, gradebook, adjustments } = self.enrolment(&assignment)?;
        register.notes.iter().for_each(|it| console::note(&format!("note: {}\n", visible(it))));
        console::warn(&register.warnings);
        let mut report = GradeReport {
            assignment: assignment.name.clone(),
            max_score: assignment.max_score(),
            missing: register.absent().cloned().collect(),
            warnings: register.warnings.clone(),
            ..GradeReport::default()
        };
        let results = (self.out.as_deref())
            .map(|out| Results::open(out, &register, self.class.is_some()))
            .transpose()?;
        let store = results.as_ref().map(|results| results.store(self.fresh)).transpose()?;
        let sandbox = self.sandbox(&assignment)?;
        if let Some(proved) = assignment.settle(harness.default_engine(), Some(&sandbox))? {
            console::note(&format!("{proved}\n"));
        }
        let [active, missing] = sandbox.protections().by_name();
        report.protections = Protections { active, missing };
        report.warnings.extend(assignment.warnings.iter().cloned());
        console::warn(&assignment.warnings);
        let already_shown = report.warnings.len();

        let mut marker =
            Marker::new(&assignment, &sandbox, harness.default_engine(), self.show_hidden)?;
        if !self.accept_zeros {
            marker.proof.class = &class.submissions;
        }
        marker.store = store;
        let settings = &assignment.file.gradescope;
        marker.deadline = self.gradescope.as_ref().map(|_| began + settings.time());
        let for_gradescope = |result: &SubmissionResult| {
            let Some(path) = &self.gradescope else { return Ok(()) };
            let text = gradescope::results(result, settings.hidden_results, began.elapsed());
            write_atomically(path, text.as_bytes())
        };
        for_gradescope(&score(&assignment, marker.marking(&Record::default())))?;

        let spared = Session {
            marker: &marker,
            adjustments: &adjustments,
            results: results.as_ref(),
            progress: &console::progress_bar(class.submissions.len() as u64),
            jobs: self.jobs,
            so_far: &for_gradescope,
        }
        .grade(&class.submissions, &mut report)?;
        report.submissions.iter().try_for_each(for_gradescope)?;
        let written = results.map(|it| it.write_class(&mut report, gradebook.as_ref()));
        let written = written.transpose()?.unwrap_or_default();
        self.print(&report)?;
        console::warn(&report.warnings[already_shown..]);
        console::note(&self.closing_words(&report, class.submissions.len(), &spared, &written));
        Ok(report)
    }

    fn enrolment(&self, assignment: &Assignment) -> Result<Enrolment> {
        let ours = [&self.out, &self.gradescope].into_iter().flatten().chain(self.lists.files());
        let mut ours: Vec<PathBuf> = ours.cloned().collect();
        ours.extend([assignment.path.with_file_name("."), assignment.path.clone()]);
        let work = match (&self.class, &self.submission) {
            (Some(path), _) => Work::Class(path),
            (None, path) => Work::Submission(path.as_deref().unwrap_or(Path::new("."))),
        };
        self.lists.read(work, assignment, self.out.as_deref(), &ours)
    }

    fn sandbox(&self, assignment: &Assignment) -> Result<Sandbox> {
        let private = [&self.class, &self.submission, &self.out, &self.gradescope];
        let policy =
            assignment.policy(private.into_iter().flatten().chain(self.lists.files()).cloned());
        let shortfall = match (self.unprotected, &self.gradescope) {
            (true, _) => Shortfall::Accept,
            (false, Some(_)) => Shortfall::AcceptSharedFolders,
            (false, None) => Shortfall::Refuse,
        };
        let sandbox = Sandbox::new(&policy, shortfall).map_err(|error| match error {
            SetupError::Unprotected(_) => anyhow!(
                "{error}\nGrade on Linux 5.13 or later, or give --unprotected to run students' \
                 code without what is missing"
            ),
            other => other.into(),
        })?;
        console::describe_sandbox(&sandbox, &assignment.recipe);
        Ok(sandbox)
    }

    fn how_to_resume(&self) -> String {
        let Some(out) = &self.out else {
            return "nothing was saved; with --out DIR, an interrupted run can be resumed".into();
        };
        let command =
            if self.fresh { "the same command without --fresh" } else { "the same command" };
        format!("the answers so far are saved in {}; run {command} to resume", out.display())
    }

    fn print(&self, report: &GradeReport) -> Result<()> {
        match &report.submissions[..] {
            _ if self.json => console::emit(&json::render(report)),
            [only] if self.class.is_none() => console::show(&text::submission(only)),
            _ => console::show(&text::class(report)),
        }
    }

    fn closing_words(
        &self,
        report: &GradeReport,
        submissions: usize,
        spared: &Spared,
        written: &[&str],
    ) -> String {
        let mut lines = Vec::new();
        for it in &report.ungraded {
            lines.push(format!("error: {} was not graded: {}", it.student.label(), it.error));
        }
        if self.class.is_some() {
            let (all, Spared { unchanged, identical }) =
                (counted(submissions, "submission"), spared);
            let twins = (*identical > 0).then(|| format!(", {identical} identical to another"));
            lines.push(format!("{all}, {unchanged} unchanged{}", twins.unwrap_or_default()));
        }
        match &self.out {
            Some(out) => lines.push(format!(
                "wrote {} and feedback/ in {}",
                written.join(", "),
                out.display()
            )),
            None if self.class.is_some() => {
                lines.push("--out DIR writes gradebooks and feedback".into())
            }
            None => {}
        }
        lines.iter().map(|line| visible(line) + "\n").collect()
    }
}

fn listing(assignment: &Assignment) -> String {
    let mut text = String::new();
    for group in &assignment.groups {
        let cases =
            counted(group.questions.len(), if group.hidden { "hidden case" } else { "case" });
        let (name, points) = (visible(&group.name), points(group.points));
        text += &format!("{STRONG}{name}{STRONG:#}: {points} for {cases}\n");
        text.extend(group.questions.iter().map(|it| format!("  {}\n", visible(&it.name))));
    }
    if let Some(style) = &assignment.style {
        let (name, points, forms) =
            (visible(&style.name), points(style.points), visible(&style.forms.join(" ")));
        text += &format!(
            "{STRONG}{name}{STRONG:#}: {points} for {} in\n  {forms}\n",
            style.demand.name
        );
    }
    text
}
