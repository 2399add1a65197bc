//! Where the results of a check go, whether they were just found or were merged from shards.

use super::{Exit, console};
use anyhow::{Context, Result, bail};
use clap::builder::{PathBufValueParser, TypedValueParser};
use konform_check::error;
use konform_check::location::is_case;
use konform_files::{read_text_at_most, write_atomically};
use konform_reports::baseline::{Baseline, Overlap, Tolerance};
use konform_reports::check::{CheckReport, Status};
use konform_reports::terminal::counted;
use konform_reports::{html, json, junit, terminal};
use serde::de::DeserializeOwned;
use std::path::{Path, PathBuf};

/// The most bytes in a file of results.
const RESULTS_BYTES: u64 = 1 << 30;

/// How to report.
#[derive(clap::Args)]
#[command(next_help_heading = "Reporting")]
pub(super) struct ReportArgs {
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    /// List the cases that passed too
    #[arg(long, short, conflicts_with = "json")]
    verbose: bool,
    /// Write the results as one web page
    #[arg(long, value_name = "FILE", value_parser = destination())]
    html: Option<PathBuf>,
    /// Write the results as JUnit XML, for GitLab or Jenkins
    #[arg(long, value_name = "FILE", value_parser = destination())]
    junit: Option<PathBuf>,
    /// Save the transcripts, counts and machine figures, for a later --baseline
    #[arg(long, value_name = "FILE", value_parser = destination())]
    save_baseline: Option<PathBuf>,
    /// Fail each case whose transcript or counts have changed, or whose figures have grown
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// How far a machine figure may grow over its baseline
    #[arg(long, value_name = "PERCENT", default_value = "10", requires = "baseline")]
    tolerance: Tolerance,
}

/// The arguments with the files that they name already read, so that no long run is wasted.
pub(super) struct Publisher {
    args: ReportArgs,
    baseline: Option<Baseline>,
}

impl ReportArgs {
    pub(super) fn publisher(self) -> Result<Publisher> {
        let read = |path| read_json(path, "a baseline from `konform check --save-baseline`");
        Ok(Publisher { baseline: self.baseline.as_deref().map(read).transpose()?, args: self })
    }
}

impl Publisher {
    /// Holds the results against the baseline, prints them, and writes every file asked for.
    pub(super) fn publish(self, report: CheckReport) -> Result<Exit> {
        let report = self.against_baseline(report)?;
        if self.args.json {
            console::emit(&json::render(&report))?;
        } else {
            console::show(&terminal::check::render(&report, self.args.verbose))?;
        }
        let saved = self.save(&report);
        let style = report.style.as_ref().map_or(Some(true), |style| style.holds);
        let is_invalid = report.cases.iter().any(|case| case.status == Status::Invalid);
        if saved == Exit::Unable || is_invalid || style.is_none() {
            return Ok(Exit::Unable);
        }
        Ok(Exit::good_if(report.failed == 0 && style == Some(true)))
    }

    /// A file that cannot be written does not keep the others from being.
    fn save(&self, report: &CheckReport) -> Exit {
        type Render = fn(&CheckReport) -> String;
        let files: [(_, Render); _] = [
            (&self.args.html, html::check::render),
            (&self.args.junit, junit::render),
            (&self.args.save_baseline, |report| json::render(&Baseline::of(report))),
        ];
        let mut exit = Exit::Good;
        for (path, render) in files {
            if let Some(path) = path
                && let Err(problem) = write_atomically(path, render(report).as_bytes())
            {
                console::note(&error::render(&problem));
                exit = Exit::Unable;
            }
        }
        exit
    }

    fn against_baseline(&self, report: CheckReport) -> Result<CheckReport> {
        let Some(baseline) = &self.baseline else { return Ok(report) };
        let (report, Overlap { compared, new, not_run }) =
            baseline.judge(report, self.args.tolerance);
        if compared == 0 && new > 0 && report.shard.is_none() {
            bail!("the baseline has none of these cases; give the paths that it was saved with");
        }
        let compared = counted(compared, "case");
        console::note(&format!("baseline: {compared} compared, {new} new, {not_run} not run\n"));
        Ok(report)
    }
}

/// Reads the path of a file to write. `--html cases/*` leaves it out, and must not cost a case.
pub(super) fn destination() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| match path {
        _ if path.is_dir() => Err("it is a folder; name the file to write"),
        _ if is_case(&path) => Err("that is the name of a case; name the file to write first"),
        _ => Ok(path),
    })
}

/// Reads a document that konform wrote. `what` says what it should be.
pub(super) fn read_json<T: DeserializeOwned>(path: &Path, what: &str) -> Result<T> {
    let text = read_text_at_most(path, RESULTS_BYTES)?;
    json::parse(text.as_saved())
        .with_context(|| format!("cannot read {} as {what}", path.display()))
}
