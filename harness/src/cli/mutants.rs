//! `konform mutants`: finds which planted mistakes some cases catch.

use super::check::CaseArgs;
use super::{Exit, console};
use crate::Harness;
use anyhow::Result;
use konform_check::mistakes::{self, Survey};
use konform_check::plan::{Matrix, Plan};
use konform_check::select::Selection;
use konform_faulty::Mistake;
use konform_files::Threads;
use konform_reports::{json, terminal};
use std::num::NonZeroUsize;

/// Find which known mistakes these cases would catch in an interpreter
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform mutants                          # the built-in corpus, and every mistake
  konform mutants tests/ --lang eopl-exceptions
  konform mutants --lang eopl-proc --slips
  konform mutants tests/ --mistake dynamic-scope,let-as-letrec --json")]
pub(super) struct Args {
    #[command(flatten)]
    cases: CaseArgs,
    /// Try only this mistake, or these [default: all that the cases' languages can have]
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = mistakes::named)]
    mistake: Vec<Mistake>,
    /// List the derived slips too, and fail unless each is caught
    #[arg(long, conflicts_with = "mistake")]
    slips: bool,
    /// How many mistakes to try at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn run(self, harness: &Harness) -> Result<Exit> {
        let Selection { cases, invalid, .. } = self.cases.select(harness, self.jobs)?;
        let wanted =
            if self.mistake.is_empty() { Mistake::all().collect() } else { self.mistake.clone() };
        let engines = Plan::new(harness.engines(), Matrix::new());
        let threads = Threads(self.jobs);
        let survey = Survey::new(&cases, &engines, &threads)?;
        let mut report = survey.mistakes(&wanted, &threads)?;
        if self.mistake.is_empty() {
            report.slips = survey.slips(&threads)?;
        }
        let is_tried = |it: &Mistake| report.mutants.iter().any(|m| m.mistake.name == it.name());
        if let Some(mistake) = self.mistake.iter().find(|mistake| !is_tried(mistake)) {
            anyhow::bail!("`{mistake}` cannot be made in the language of any of these cases");
        }
        let is_readable = invalid.is_empty();
        report.rejected.extend(invalid);
        if self.json {
            console::emit(&json::render(&report))?;
        } else {
            console::show(&terminal::mistakes::mutants(&report, self.slips))?;
        }
        let is_perfect = report.rejected.is_empty()
            && report.caught() == report.mutants.len()
            && (!self.slips || report.slips.iter().all(|slip| slip.caught));
        Ok(if is_readable { Exit::good_if(is_perfect) } else { Exit::Unable })
    }
}
