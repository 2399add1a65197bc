//! `konform completions`: prints a shell's completion script.

use super::{Cli, Exit, console};
use crate::Harness;
use anyhow::Result;
use clap::builder::PossibleValuesParser;
use clap::{Command, CommandFactory};
use clap_complete::Shell;
use konform_runtime::Collector;
use konform_spec::language::Language;
use strum::VariantArray;

/// Print a script that completes konform's commands, flags and names in a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform completions bash > ~/.local/share/bash-completion/completions/konform
  konform completions fish > ~/.config/fish/completions/konform.fish")]
pub(super) struct Args {
    /// The shell
    shell: Shell,
}

impl Args {
    pub(super) fn run(self, harness: &Harness) -> Result<Exit> {
        let mut script = Vec::new();
        clap_complete::generate(
            self.shell,
            &mut with_choices(Cli::command(), harness),
            "konform",
            &mut script,
        );
        console::emit(&String::from_utf8(script)?)?;
        Ok(Exit::Good)
    }
}

/// Lists the names that some flags take. The real parsers take more, such as a profile's path.
fn with_choices(command: Command, harness: &Harness) -> Command {
    let command = command.mut_args(|flag| {
        let names: Vec<String> = match flag.get_long() {
            Some("lang") => Language::builtins().iter().map(|it| it.name().into()).collect(),
            Some("engine") => harness.engines().iter().map(|it| it.name().into()).collect(),
            Some("gc") => Collector::VARIANTS.iter().map(Collector::to_string).collect(),
            _ => return flag,
        };
        let takes_all = flag.get_help().is_some_and(|help| help.to_string().contains("or all"));
        let names = names.into_iter().map(|name| &*name.leak()).chain(takes_all.then_some("all"));
        flag.value_parser(PossibleValuesParser::new(names))
    });
    command.mut_subcommands(|inner| with_choices(inner, harness))
}
