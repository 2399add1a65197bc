//! `konform merge`: joins the results of a check's shards.

use super::Exit;
use super::report::{ReportArgs, read_json};
use anyhow::Result;
use konform_reports::shard;
use std::path::PathBuf;

/// Join the results of `check --shard I/N --json`, and report them as one check
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform merge shard-1.json shard-2.json
  konform merge shard-*.json --baseline main.json --html report.html")]
pub(super) struct Args {
    /// The JSON of every shard
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    report: ReportArgs,
}

impl Args {
    pub(super) fn run(self) -> Result<Exit> {
        let read = |path: &PathBuf| read_json(path, "the output of `konform check --json`");
        let reports = self.files.iter().map(read).collect::<Result<_>>()?;
        self.report.publisher()?.publish(shard::merge(reports)?)
    }
}
