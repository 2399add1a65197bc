//! `konform rule`: shows the specification's rules by name.

use super::{Exit, console};
use anyhow::{Result, bail};
use konform_check::case::Case;
use konform_check::error::did_you_mean;
use konform_check::location::Location;
use konform_files::Disk;
use konform_reports::terminal::{FAINT, STRONG, counted, indented};
use konform_spec::rules::{CHAPTERS, Rule};

/// The most cases that are named under each of several rules.
const CASES_SHOWN: usize = 3;
/// Where the list of names wraps.
const WIDTH: usize = 96;

/// Show a rule of the specification, or list them all
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform rule try.raise-in-handler
  konform rule letrec
  konform rule")]
pub(super) struct Args {
    /// A rule's name, or the part before its dot for all the rules of that topic
    name: Option<String>,
    /// Print the rules as JSON
    #[arg(long)]
    json: bool,
}

#[derive(serde::Serialize)]
struct Entry {
    name: &'static str,
    chapter: &'static str,
    text: &'static str,
    step: Option<&'static str>,
    /// The built-in cases that cite it, as `check` and `trace` take them.
    cases: Vec<String>,
}

impl Args {
    pub(super) fn run(self) -> Result<Exit> {
        match (&self.name, self.json) {
            (None, false) => console::show(&index())?,
            (name, false) => {
                let entries = entries(name.as_deref())?;
                let most = if entries.len() == 1 { usize::MAX } else { CASES_SHOWN };
                let shown: Vec<_> = entries.iter().map(|entry| entry.render(most)).collect();
                console::show(&shown.join("\n"))?;
            }
            (name, true) => {
                console::emit_json(&serde_json::json!({ "rules": entries(name.as_deref())? }))?;
            }
        }
        Ok(Exit::Good)
    }
}

fn topic(rule: &Rule) -> &'static str {
    rule.name.split('.').next().unwrap_or_default()
}

/// The rules that `name` stands for, or all of them.
fn entries(name: Option<&str>) -> Result<Vec<Entry>> {
    let is_named = |rule: &&Rule| name.is_none_or(|it| it == rule.name || it == topic(rule));
    let rules: Vec<_> = Rule::all().iter().filter(is_named).collect();
    if let ([], Some(name)) = (&*rules, name) {
        let hint = did_you_mean(name, Rule::all().iter().flat_map(|it| [it.name, topic(it)]));
        bail!("there is no rule `{name}`{hint}; `konform rule` lists them all");
    }
    let read = |location: &Location| Case::read(&Disk, location, None);
    let cases = Location::builtins("").iter().map(read).collect::<Result<Vec<_>>>()?;
    let entry = |&Rule { name, chapter, text, step }: &Rule| {
        let citing = cases.iter().filter(|case| case.cites(name));
        let cases = citing.map(|case| case.location.argument()).collect();
        Entry { name, chapter: chapter.file, text, step, cases }
    };
    Ok(rules.into_iter().map(entry).collect())
}

impl Entry {
    fn render(&self, most_cases: usize) -> String {
        let Entry { name, chapter, text, step, cases } = self;
        let mut shown = format!("{STRONG}{name}{STRONG:#}  {FAINT}spec/{chapter}{FAINT:#}\n\n");
        shown += &indented(text, 2);
        if let Some(step) = step {
            shown += &format!("\n{}", indented(step, 4));
        }
        if !cases.is_empty() {
            let count = counted(cases.len(), "case");
            shown += &format!("\n  {FAINT}`konform check --rule {name}` runs {count}:{FAINT:#}\n");
            shown.extend(cases.iter().take(most_cases).map(|case| format!("    {case}\n")));
            if cases.len() > most_cases {
                shown += "    …\n";
            }
        }
        shown
    }
}

/// Every rule's name, under its chapter.
fn index() -> String {
    let mut shown = String::new();
    for chapter in CHAPTERS {
        let mut lines: Vec<String> = Vec::new();
        for Rule { name, .. } in Rule::all().iter().filter(|it| it.chapter.file == chapter.file) {
            match lines.last_mut() {
                Some(line) if line.len() + name.len() < WIDTH => *line += &format!("  {name}"),
                _ => lines.push(format!("  {name}")),
            }
        }
        if !lines.is_empty() {
            shown += &format!("{STRONG}{}{STRONG:#}\n{}\n\n", chapter.title(), lines.join("\n"));
        }
    }
    shown + "`konform rule NAME` shows one.\n"
}
