//! The command line. Each command is a module with its own `Args`, whose `run` does the job.

mod bless;
mod check;
mod class;
mod completions;
mod console;
mod explore;
mod export;
mod fuzz;
mod grade;
mod langs;
mod live;
mod merge;
mod mutants;
mod new;
mod outside;
mod probe;
mod program;
mod repl;
mod report;
mod rule;
mod run;
mod style;
mod trace;

use crate::Harness;
use anyhow::Result;
use clap::{Parser, Subcommand};
use konform_check::error;
use konform_check::execute::within_memory;
use std::process::ExitCode;

/// Runs programs of the languages that courses teach on five independent engines, and compares
/// the engines with each other and with students' interpreters
#[derive(Parser)]
#[command(name = "konform", version, max_term_width = 100, after_help = EXIT_STATUS)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXIT_STATUS: &str = "\
Exit status: 0 when all is well, 1 when the answer is bad, 2 when konform could not do the job.
`konform COMMAND --help` has examples.";

#[derive(Subcommand)]
enum Command {
    Run(run::Args),
    Check(Box<check::Args>),
    Probe(Box<probe::Args>),
    Bless(bless::Args),
    Fuzz(Box<fuzz::Args>),
    Mutants(mutants::Args),
    Explore(explore::Args),
    New(Box<new::Args>),
    Grade(grade::Args),
    Export(export::Args),
    Trace(trace::Args),
    Repl(repl::Args),
    Merge(merge::Args),
    Rule(rule::Args),
    Langs(langs::Args),
    Completions(completions::Args),
}

impl Command {
    fn run(self, harness: &Harness) -> Result<Exit> {
        match self {
            Command::Run(args) => args.run(harness),
            Command::Check(args) => args.run(harness),
            Command::Probe(args) => args.run(harness),
            Command::Bless(args) => args.run(harness),
            Command::Fuzz(args) => args.run(harness),
            Command::Mutants(args) => args.run(harness),
            Command::Explore(args) => args.run(),
            Command::New(args) => args.run(harness),
            Command::Grade(args) => args.run(harness),
            Command::Export(args) => args.run(harness),
            Command::Trace(args) => args.run(harness),
            Command::Repl(args) => args.run(harness),
            Command::Merge(args) => args.run(),
            Command::Rule(args) => args.run(),
            Command::Langs(args) => args.run(),
            Command::Completions(args) => args.run(harness),
        }
    }
}

/// How a command ends, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    /// All is well.
    Good = 0,
    /// The job was done, and the answer is bad.
    Bad = 1,
    /// The job, or a part of it, could not be done.
    Unable = 2,
}

impl Exit {
    fn good_if(all_is_well: bool) -> Self {
        if all_is_well { Exit::Good } else { Exit::Bad }
    }
}

impl Harness {
    /// Acts as the `konform` command on this process's arguments, with these engines.
    pub fn main(&self) -> ExitCode {
        let outcome = within_memory(|| Cli::parse().command.run(self)).flatten();
        let exit = outcome.unwrap_or_else(|problem| {
            console::note(&error::render(&problem));
            Exit::Unable
        });
        ExitCode::from(exit as u8)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use clap::CommandFactory;

    #[test]
    fn every_command_has_examples_and_they_parse() {
        Cli::command().debug_assert();
        for command in Cli::command().get_subcommands() {
            let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            let examples: Vec<_> =
                help.lines().filter_map(|l| l.split_once("  konform ")).collect();
            assert!(!examples.is_empty(), "`{}` has no example", command.get_name());
            for (_, example) in examples {
                let words = shlex::split(example).unwrap();
                let words =
                    words.iter().map(String::as_str).take_while(|w| !["|", ">", "<"].contains(w));
                if let Err(error) = Cli::try_parse_from(std::iter::once("konform").chain(words)) {
                    panic!("{example}: {error}");
                }
            }
        }
    }
}
