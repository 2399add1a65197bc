//! Scheme's mistakes. Each rewrites the program, or puts a wrong definition in front of it, and
//! the result runs on a reference engine.

mod macros;
mod rewrite;

use crate::catalogue::Mistakes;
use crate::{Answer, Mistake, Mistake::*};
use konform_runtime::{Engine, Options};
use konform_spec::scheme::{lower, read::Reader};
use rewrite::Rewriter;

/// The mistakes that change the program's own text.
const REWRITES: [Mistake; 3] = [UnhygienicMacros, SchemeLetAsLetStar, CallccKeepsOldOperand];

/// Runs a program, making these mistakes.
pub fn run(source: &str, mistakes: Mistakes, engine: &dyn Engine, options: &Options) -> Answer {
    let mut text: String = mistakes.iter().filter_map(prelude).collect();
    let mut unread = source;
    if REWRITES.iter().any(|&mistake| mistakes.contains(mistake)) {
        let mut rewriter = Rewriter::new(mistakes);
        // What cannot be read stays as it is, and is a syntax error once the forms before it ran.
        for mut form in Reader::new(source).map_while(Result::ok) {
            unread = form.span.range().and_then(|read| source.get(read.end..)).unwrap_or_default();
            rewriter.expression(&mut form);
            text += &format!("{form}\n");
        }
    }
    konform_runtime::run(&lower(&(text + unread)), engine, options).into()
}

/// The definitions that bring a mistake about.
fn prelude(mistake: Mistake) -> Option<&'static str> {
    Some(match mistake {
        OneShotCallcc => include_str!("preludes/one-shot-callcc.scm"),
        EscapeOnlyCallcc => include_str!("preludes/escape-only-callcc.scm"),
        CallccKeepsOldOperand => include_str!("preludes/callcc-keeps-old-operand.scm"),
        WindIgnoresJumps => include_str!("preludes/wind-ignores-jumps.scm"),
        WindIgnoresReentry => include_str!("preludes/wind-ignores-reentry.scm"),
        MapChangesItsResult => include_str!("preludes/map-changes-its-result.scm"),
        HandlerStaysInstalled => include_str!("preludes/handler-stays-installed.scm"),
        RaiseIsContinuable => include_str!("preludes/raise-is-continuable.scm"),
        PromiseForgets => include_str!("preludes/promise-forgets.scm"),
        OrEvaluatesTwice => include_str!("preludes/or-evaluates-twice.scm"),
        _ => return None,
    })
}
