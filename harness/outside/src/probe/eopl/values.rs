//! Finds an interpreter's initial variables and dummy values, and what it refuses before a run.

use super::{DEAD_CODE, Inquirer};
use crate::probe::draft::quoted;
use crate::probe::examiner::Reply;
use konform_spec::transcript::Line;
use std::collections::BTreeSet;
use toml::{Table, Value};

/// The names that courses bind at the start. One with a grammar is quick, and is asked every letter.
const USUAL_VARIABLES: &str = "ivxyz";
/// A name that no course binds.
const UNBOUND: &str = "qzq";

/// Each dummy value, with two programs that show it and have nothing else in common.
/// `spawn` may give a thread's number, so no thread's value is one.
const DUMMIES: [(&str, [&str; 2]); 9] = [
    ("set", ["let a = 2 in set a = 3", "let b = 0 in let a = 40 in set a = 50"]),
    ("setref", ["setref(newref(2), 3)", "let b = newref(0) in setref(newref(40), 50)"]),
    ("setleft", ["setleft newpair(2, 3) = 4", "setleft newpair(40, 50) = 60"]),
    ("setright", ["setright newpair(2, 3) = 4", "setright newpair(40, 50) = 60"]),
    ("print", ["print(2)", "print(40)"]),
    ("spawn", ["spawn(proc (d) 30)", "let b = spawn(proc (d) 40) in spawn(proc (d) 50)"]),
    ("wait", ["wait(mutex())", "let b = mutex() in wait(mutex())"]),
    ("signal", ["signal(mutex())", "let m = mutex() in let b = wait(m) in signal(m)"]),
    ("yield", ["yield()", "let b = yield() in yield()"]),
];
/// These print what a spawned procedure is given.
const THREAD_ARGUMENT: [&str; 2] = [
    "let a = spawn(proc (d) print(d)) in 7",
    "let b = spawn(proc (d) 7) in let a = spawn(proc (d) print(d)) in 7",
];

pub(super) fn learn(inquirer: &mut Inquirer) {
    // Where any name has a value, that is a mistake and no initial variable.
    if inquirer.ask(UNBOUND).is_some_and(|reply| reply.is_error()) {
        inquirer.environment();
        inquirer.early_refusal();
    }
    inquirer.tests();
    inquirer.dummies();
}

impl Inquirer<'_, '_> {
    fn environment(&mut self) {
        let usual = self.profile().environment.clone();
        let letters: Vec<char> = match self.examiner.grammar {
            Some(_) => ('a'..='z').collect(),
            None => USUAL_VARIABLES.chars().collect(),
        };
        let names: BTreeSet<_> =
            letters.iter().map(char::to_string).chain(usual.keys().cloned()).collect();
        let mut own = usual.clone();
        for name in names {
            let Some(reply) = self.ask(&name) else { continue };
            match reply.integer() {
                Some(value) => _ = own.insert(name, value),
                None if reply.is_error() => _ = own.remove(&name),
                None => {}
            }
        }
        if own != usual {
            let bindings = own.iter().map(|(name, value)| format!("{name} = {value}"));
            let finding = match quoted(bindings).as_str() {
                "" => "A program starts with no variables.".to_owned(),
                bindings => format!("A program starts with {bindings}."),
            };
            let table: Table = own.into_iter().map(|(name, value)| (name, value.into())).collect();
            self.draft.try_to_learn("environment", table, finding);
        }
    }

    /// Code that is never run must be refused for its name, and for no other error: an `if` that
    /// takes both branches would meet either.
    fn early_refusal(&mut self) {
        let is_refused = |place: &str| {
            let mut ask = |unused| self.ask(&place.replace("HERE", unused));
            ask(UNBOUND).is_some_and(|reply| reply.is_error())
                && ask("zero?(zero?(0))").is_some_and(|reply| reply.integer() == Some(7))
        };
        if DEAD_CODE.into_iter().any(is_refused) {
            self.draft.learn("unbound", "early", "It refuses an unbound name before it is used.");
        }
    }

    /// Only a parser can refuse a test that is never reached.
    fn tests(&mut self) {
        let mut ask = |test: &str| {
            self.ask(&format!(
                "let b = zero?(0) in if zero?(1) then if {test} then 1 else 2 else 7"
            ))
        };
        if ask("b").is_some_and(|reply| reply.is_refusal)
            && ask("zero?(0)").is_some_and(|reply| reply.integer() == Some(7))
        {
            let finding = "The test of an `if` must be a predicate, such as `zero?(…)`.";
            self.draft.learn("test", "predicate", finding);
        }
    }

    fn dummies(&mut self) {
        let mut open = Vec::new();
        for (form, programs) in DUMMIES {
            open.extend(self.dummy(form, programs, Reply::integer).then_some(form));
        }
        // A thread that never runs shows nothing of what it is given.
        let has_printed = |it: Reply| matches!(it.lines.first(), Some(Line::Printed(_)));
        if self.ask(THREAD_ARGUMENT[0]).is_some_and(has_printed) {
            let printed = |reply: &Reply| reply.lines.first()?.to_string().parse().ok();
            let name = "thread-argument";
            open.extend(self.dummy(name, THREAD_ARGUMENT, printed).then_some(name));
        }
        if !open.is_empty() {
            let finding = format!("The value of {} is no fixed number.", quoted(&open));
            self.draft.learn("open-dummies", Value::from(open), finding);
        }
    }

    /// Learns one dummy value, which `read` finds in a reply. Gives whether it is no fixed number.
    fn dummy(&mut self, name: &str, programs: [&str; 2], read: fn(&Reply) -> Option<i64>) -> bool {
        let [Some(first), Some(second)] = programs.map(|it| self.say(it)) else { return false };
        let (texts, language) = ([first, second], &self.language);
        let replies = self.examiner.ask_all(&texts);
        if !replies.iter().all(Reply::is_answer)
            || texts.iter().all(|text| self.examiner.agrees(language, text))
            || texts.iter().any(|text| self.examiner.is_mistaken(language, text))
        {
            return false;
        }
        let Some(value) = read(&replies[0]).filter(|&it| read(&replies[1]) == Some(it)) else {
            return true;
        };
        let finding = format!("The value of `{name}` is {value}.");
        self.draft.learn(&format!("dummy.{name}"), value, finding);
        false
    }
}
