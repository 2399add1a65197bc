//! `konform completions`: prints a shell's completion script.

use super::{Cli, Exit, console};
use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

/// Print a script that completes konform's commands and flags in a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform completions bash > ~/.local/share/bash-completion/completions/konform
  konform completions fish > ~/.config/fish/completions/konform.fish")]
pub(super) struct Args {
    /// The shell
    shell: Shell,
}

impl Args {
    pub(super) fn run(self) -> Result<Exit> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "konform", &mut script);
        console::emit(&String::from_utf8(script)?)?;
        Ok(Exit::Good)
    }
}
