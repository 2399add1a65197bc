//! `konform bless`: writes cases' expectations from the engines' result.

use super::check::PlanArgs;
use super::{Exit, console};
use crate::Harness;
use anyhow::{Result, bail};
use konform_check::error;
use konform_check::location::Location;
use konform_files::bless::{Blessing, bless};
use konform_files::{find_cases, in_parallel};
use konform_reports::terminal::{BAD, GOOD, check, diff, indented, visible};
use std::path::PathBuf;

/// Write `expect` lines from the engines' result, and refuse where they disagree
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform bless new-case.eopl
  konform bless tests/ --gc all")]
pub(super) struct Args {
    /// Case files, or folders of them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    plan: PlanArgs,
}

impl Args {
    pub(super) fn run(self, harness: &Harness) -> Result<Exit> {
        let plan = self.plan.plan(harness)?;
        let file = |location| match location {
            Location::File(path) => Ok(path),
            other => bail!("cannot bless {}, which is not a file", other.argument()),
        };
        let paths = find_cases(&self.paths)?.into_iter().map(file).collect::<Result<Vec<_>>>()?;
        let (mut exit, mut written, mut unchanged) = (Exit::Good, 0, 0);
        for result in in_parallel(&paths, self.plan.jobs, |path| bless(path, &plan))? {
            let Ok((case, blessing)) = result.inspect_err(|e| console::note(&error::render(e)))
            else {
                exit = Exit::Unable;
                continue;
            };
            console::note(&case.render_warnings());
            let name = visible(&case.name);
            match blessing {
                Blessing::Unchanged => unchanged += 1,
                Blessing::Written { before, after } => {
                    written += 1;
                    let diff = indented(&diff::render_correction(&before, &after), 2);
                    console::show(&format!("{GOOD}blessed{GOOD:#} {name}\n{diff}"))?;
                }
                Blessing::Refused(result) => {
                    exit = exit.max(Exit::Bad);
                    let why = indented(&check::problems(&result), 2);
                    console::show(&format!("{BAD}refused{BAD:#} {name}\n{why}"))?;
                }
            }
        }
        let refused = paths.len() - written - unchanged;
        console::show(&format!("{written} blessed, {unchanged} unchanged, {refused} refused\n"))?;
        Ok(exit)
    }
}
