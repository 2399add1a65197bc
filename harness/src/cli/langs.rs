//! `konform langs`: lists the built-in languages.

use super::{Exit, console};
use anyhow::Result;
use konform_reports::json;
use konform_reports::terminal::STRONG;
use konform_spec::language::Language;

/// List the built-in languages
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform langs
  konform langs --json")]
pub(super) struct Args {
    /// Print the list as JSON
    #[arg(long)]
    json: bool,
}

#[derive(serde::Serialize)]
struct Row<'a> {
    name: &'a str,
    extension: &'a str,
    description: &'a str,
}

impl Args {
    pub(super) fn run(self) -> Result<Exit> {
        let languages = Language::builtins();
        let rows: Vec<Row> = languages
            .iter()
            .map(|language| Row {
                name: language.name(),
                extension: language.family().extension(),
                description: language.description(),
            })
            .collect();
        if self.json {
            console::emit(&json::render(&serde_json::json!({ "languages": rows })))?;
        } else {
            let width = rows.iter().map(|row| row.name.len()).max().unwrap_or_default();
            let line = |Row { name, extension, description }: &Row| {
                format!("{STRONG}{name:width$}{STRONG:#}  .{extension:4}  {description}\n")
            };
            console::show(&rows.iter().map(line).collect::<String>())?;
        }
        Ok(Exit::Good)
    }
}
