//! What every command does with a pipe.

use crate::support::{Folder, Ran};
use std::io;

/// Between them, they use each way in which konform prints results.
const COMMANDS: &[&str] = &[
    "--help",
    "run a.eopl",
    "run a.eopl --json",
    "check a.eopl",
    "check a.eopl --json",
    "bless a.eopl",
    "explore a.eopl",
    "mutants a.eopl",
    "trace a.eopl",
    "repl a.eopl",
    "new hw --lang eopl-let",
    "rule let",
    "langs",
    "completions bash",
];

fn folder() -> Folder {
    Folder::new().with("a.eopl", "% lang: eopl-let\n-(3, 1)\n% expect: => 1\n")
}

#[test]
fn a_pipe_gets_no_colour_and_a_closed_one_changes_nothing_else() {
    for command in COMMANDS {
        let open = folder().konform(command);
        assert!(!(open.stdout + &open.stderr).contains('\u{1b}'), "{command}");

        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let closed = Ran::from(folder().command(command).stdout(writer).output().unwrap());
        assert_eq!((closed.status, closed.stderr), (open.status, open.stderr), "{command}");
    }
}
