//! Cases of the corpus that suit a lecture.

use crate::problem::unplaced;
use crate::program::Program;
use crate::{Outcome, mistakes};
use konform_check::case::directives::{Key, keyed_lines};
use konform_check::case::{Case, comment_markers};
use konform_check::host::NoFiles;
use konform_check::location::Location;
use konform_spec::image;
use serde::Serialize;

/// Each topic, in the order of a course, with its cases.
pub const TOPICS: &[(&str, &[&str])] = &[
    (
        "Scope and closures",
        &[
            "let/inner-binding-wins.eopl",
            "let/bindings-are-simultaneous.eopl",
            "proc/static-scope.eopl",
            "proc/currying.eopl",
            "scheme-closures/each-call-makes-its-own.scm",
        ],
    ),
    (
        "Recursion and tail calls",
        &[
            "letrec/waiting-work-unwinds-in-order.eopl",
            "letrec/accumulator.eopl",
            "letrec/mutual-recursion.eopl",
            "scheme-letrec/factorial.scm",
            "scheme-tail/continuation-passing.scm",
        ],
    ),
    (
        "State and aliasing",
        &[
            "refs/private-counter.eopl",
            "refs/let-shares-the-cell.eopl",
            "set/counters-are-separate.eopl",
            "pairs/call-shares.eopl",
            "scheme-set/accounts-are-separate.scm",
        ],
    ),
    (
        "Passing parameters",
        &[
            "set/parameter-is-a-copy.eopl",
            "by-reference/exchange.eopl",
            "plcc-passing/name-runs-at-each-read.plcc",
            "by-need/runs-once.eopl",
            "plcc-passing/endless-stream.plcc",
        ],
    ),
    (
        "Exceptions",
        &[
            "exceptions/out-of-a-recursion.eopl",
            "exceptions/raise-in-handler-goes-outward.eopl",
            "exceptions/handler-is-found-at-run-time.eopl",
            "handlers/chosen-by-name.plcc",
            "scheme-exceptions/guard-drops-pending-work.scm",
        ],
    ),
    (
        "Continuations",
        &[
            "letcc/jump-drops-inner-work.eopl",
            "letcc/loop-by-reentry.eopl",
            "letcc/two-coroutines.eopl",
            "scheme-classics/early-exit.scm",
            "scheme-classics/backtracking.scm",
            "scheme-wind/reentry-rewinds-outside-in.scm",
        ],
    ),
    (
        "Delimited control",
        &[
            "scheme-delimited/continuation-is-called-twice.scm",
            "scheme-delimited/generator.scm",
            "scheme-delimited/state-by-a-handler.scm",
        ],
    ),
    (
        "Threads and races",
        &[
            "threads/three-take-turns.eopl",
            "schedules/lost-update.eopl",
            "schedules/check-then-act.eopl",
            "schedules/group-lost-update.plcc",
        ],
    ),
    (
        "Mutexes and deadlock",
        &[
            "schedules/mutex-keeps-updates.eopl",
            "schedules/opposite-lock-orders.eopl",
            "schedules/early-signal-is-lost.eopl",
            "schedules/peterson.eopl",
        ],
    ),
    (
        "Garbage collection",
        &[
            "images/copy-shared-once.heap",
            "images/copy-breadth-first.heap",
            "images/mark-dead-cycle.heap",
            "images/count-cycle-holds-more.heap",
            "collectors/cycles-under-refcount.eopl",
        ],
    ),
    (
        "Macros and a language of your own",
        &[
            "scheme-macros/temporary-does-not-capture.scm",
            "scheme-macros/recursive-macro.scm",
            "exercises/cond-takes-the-first.eopl",
            "exercises/setdynamic-reaches-a-closure.eopl",
        ],
    ),
];

/// What the address holds for an example.
#[derive(Serialize)]
pub struct Example {
    src: String,
    lang: Option<String>,
    profile: Option<String>,
    /// A mistake that it was written to show.
    mistake: Option<&'static str>,
}

/// The case of this name, without the directives that only `check` reads.
pub fn example(name: &str) -> Outcome<Example> {
    let case = Case::read(&NoFiles, &Location::Builtin(name.into()), None).map_err(unplaced)?;
    let lines = keyed_lines(&case.text, &comment_markers(name)).into_iter();
    let kept = lines.filter(|(_, key)| {
        matches!(key, None | Some(Key::Slice | Key::Heap | Key::Steps | Key::Gc))
    });
    let profile = case.language().and_then(|it| it.profile_text()).map(str::to_owned);
    let lang = case.language().map_or(image::LANGUAGE, |it| it.name());
    let program = Program {
        src: kept.map(|(line, _)| line).collect(),
        lang: profile.is_none().then(|| lang.to_owned()),
        profile,
        ..Program::default()
    };
    let is_cited = |rule: &str| case.rules().any(|cited| cited == rule);
    let mistake = mistakes::list(&program)?.into_iter().find(|it| it.shows && is_cited(it.rule));
    let Program { src, lang, profile, .. } = program;
    Ok(Example { src, lang, profile, mistake: mistake.map(|it| it.name) })
}
