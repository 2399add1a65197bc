//! konform at a terminal: the prompt's editor and Ctrl-C, and colour.

use crate::support::Folder;
use crate::trial_needing;
use libtest_mimic::Trial;
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

pub fn trials() -> Vec<Trial> {
    let trial = |name, test| trial_needing(name, &["python3"], test);
    vec![
        trial("terminal::the_prompt_edits_and_remembers", the_prompt_edits_and_remembers),
        trial("terminal::ctrl_c_stops_the_program_alone", ctrl_c_stops_the_program_alone),
        trial("terminal::colour_unless_no_color", colour_unless_no_color),
    ]
}

const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";
const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";

fn the_prompt_edits_and_remembers() {
    let folder = Folder::new();
    let mut terminal = Terminal::run(&folder, "repl --lang scheme", &[]);
    terminal.enter(&format!("(* 6\r7){LEFT}0\r"), "=> 420");
    terminal.enter(CTRL_D, "");
    assert!(terminal.succeeds());

    let mut terminal = Terminal::run(&folder, "repl --lang scheme", &[]);
    terminal.enter(&format!("{UP}{LEFT}0\r"), "=> 4200");
}

fn ctrl_c_stops_the_program_alone() {
    let folder = Folder::new();
    let mut terminal = Terminal::run(&folder, "repl --lang scheme", &[]);
    terminal.enter("(define n 0)\r", "");
    terminal.enter("(begin (set! n 1) (display (* 3 37)) (let loop () (loop)))\r", "111");
    terminal.press(CTRL_C, "interrupted");
    terminal.enter(&format!("(set! n 5{CTRL_C}"), "");
    terminal.enter("(car n)\r", "but was given 1");
    terminal.enter(CTRL_D, "");
    assert!(terminal.succeeds());
}

fn colour_unless_no_color() {
    let folder = Folder::new().with("a.eopl", "y\n% expect: => 1");
    for (command, end) in [("check a.eopl", "runs)"), ("run a.eopl", "help"), ("-h", "examples")] {
        let screen = |variables| Terminal::run(&folder, command, variables).press("", end);
        assert!(screen(&[]).contains('\x1b'), "{command}");
        assert!(!screen(&[("NO_COLOR", "1")]).contains('\x1b'), "{command}");
    }
}

/// konform in a pseudo-terminal, which Python's standard library sets up.
struct Terminal {
    python: Child,
    screen: Receiver<u8>,
}

impl Terminal {
    fn run(folder: &Folder, arguments: &str, variables: &[(&str, &str)]) -> Self {
        let relay = "import pty, sys; sys.exit(pty.spawn(sys.argv[1:]) != 0)";
        let mut python = Command::new("python3")
            .args(["-c", relay, env!("CARGO_BIN_EXE_konform")])
            .args(arguments.split(' '))
            .current_dir(folder.path(""))
            .envs([("TERM", "xterm"), ("NO_COLOR", ""), ("CLICOLOR", "1")])
            .env_remove("CLICOLOR_FORCE")
            .env("XDG_STATE_HOME", folder.path("state"))
            .envs(variables.iter().copied())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let bytes = std::io::BufReader::new(python.stdout.take().unwrap()).bytes();
        let (sender, screen) = mpsc::channel();
        std::thread::spawn(move || bytes.map_while(Result::ok).try_for_each(|it| sender.send(it)));
        Self { python, screen }
    }

    /// Types at the next prompt. The editor turns on bracketed paste when it is ready for keys.
    fn enter(&mut self, keys: &str, awaited: &str) {
        self.press("", "\x1b[?2004h");
        self.press(keys, awaited);
    }

    /// Types, and gives all that appears up to the end of `awaited`.
    fn press(&mut self, keys: &str, awaited: &str) -> String {
        self.python.stdin.as_ref().unwrap().write_all(keys.as_bytes()).unwrap();
        let mut seen = Vec::new();
        while !seen.ends_with(awaited.as_bytes()) {
            match self.screen.recv_timeout(Duration::from_secs(60)) {
                Ok(byte) => seen.push(byte),
                Err(_) => panic!("no {awaited:?} in {:?}", String::from_utf8_lossy(&seen)),
            }
        }
        String::from_utf8(seen).unwrap()
    }

    fn succeeds(mut self) -> bool {
        self.python.wait().unwrap().success()
    }
}

impl Drop for Terminal {
    /// Ending the relay hangs up the terminal, which ends konform.
    fn drop(&mut self) {
        let _ = self.python.kill();
        let _ = self.python.wait();
    }
}
