//! Scheme's mistakes. Those of a first interpreter are made by the plain machine, in a program that
//! keeps to the core. Each of the others rewrites the program, or puts a wrong definition in front
//! of it, and the result runs on a reference engine.

mod macros;
mod rewrite;

use crate::catalogue::Mistakes;
use crate::tree::scheme::Core;
use crate::{Answer, Mistake, Mistake::*, machine};
use konform_runtime::{Engine, Options, TraceError, narrate};
use konform_spec::core;
use konform_spec::language::Family;
use konform_spec::scheme::{Parts, Profile, read::Reader};
use konform_spec::trace::story::{Listing, Story, Telling};
use rewrite::Rewriter;
use std::sync::OnceLock;

/// The mistakes that change the program's own text.
const REWRITES: [Mistake; 3] = [UnhygienicMacros, SchemeLetAsLetStar, CallccKeepsOldOperand];

/// Mistakes that have names of their own in Scheme, each with what the plain machine calls it.
const TWINS: [(Mistake, Mistake); 7] = [
    (RedefinitionShadows, RedefinitionUnseen),
    (SchemeLetAsLetStar, LetAsLetStar),
    (OneShotCallcc, OneShotContinuation),
    (EscapeOnlyCallcc, EscapeOnlyContinuation),
    (CallccKeepsOldOperand, ReentryKeepsOldOperand),
    (ContinuationReturns, ThrowccReturns),
    (CallccUndoesWrites, ThrowccUndoesWrites),
];

pub struct Program {
    profile: Profile,
    source: String,
    pub parts: Parts,
    core: OnceLock<Option<Core>>,
}

impl Program {
    pub fn new(profile: &Profile, source: &str) -> Self {
        let (profile, source) = (profile.clone(), source.to_owned());
        Self { profile, source, parts: Parts::default(), core: OnceLock::new() }
    }

    /// Whether a run would make this mistake wherever the program gives it the chance.
    pub fn can_show(&self, mistake: Mistake) -> bool {
        is_in_text(mistake) || self.core().is_some()
    }

    /// Runs it, making those of the mistakes that it can show.
    pub fn run(&self, mistakes: Mistakes, engine: &dyn Engine, options: &Options) -> Answer {
        match self.core_for(mistakes) {
            Some(core) => machine::run(&core.read(mistakes), with_twins(mistakes), options),
            None => {
                let program = self.lowered(&rewritten(&self.source, mistakes).0);
                konform_runtime::run(&program, engine, options).into()
            }
        }
    }

    /// The stories of a right run and of one with the mistakes, both on the machine that makes them.
    pub fn narrate(
        &self,
        mistakes: Mistakes,
        engine: &dyn Engine,
        options: &Options,
        telling: Telling,
    ) -> Result<[Story; 2], TraceError> {
        let story = |made: Mistakes| match self.core_for(mistakes) {
            Some(core) => {
                let listing = Listing::new(&core.text, Family::Scheme, 0);
                Ok(machine::narrate(&core.read(made), with_twins(made), options, listing, telling))
            }
            None => {
                let (text, prelude) = rewritten(&self.source, made);
                let listing = Listing::new(&text, Family::Scheme, prelude);
                narrate(&self.lowered(&text), engine, options, listing, telling, None)
            }
        };
        Ok([story(Mistakes::default())?, story(mistakes)?])
    }

    /// The program for the plain machine, if that is what makes these mistakes.
    pub fn core_for(&self, mistakes: Mistakes) -> Option<&Core> {
        let is_for_machine = mistakes == Mistakes::default() || !mistakes.iter().all(is_in_text);
        is_for_machine.then(|| self.core()).flatten()
    }

    fn lowered(&self, text: &str) -> core::Program {
        // A wrong definition may need more of Scheme than the program does.
        let profile = if text == self.source { &self.profile } else { &Profile::default() };
        profile.lower_with(text, &self.parts)
    }

    fn core(&self) -> Option<&Core> {
        self.core.get_or_init(|| Core::of(&self.profile, &self.source)).as_ref()
    }
}

fn with_twins(mistakes: Mistakes) -> Mistakes {
    let twins = TWINS.iter().filter(|(own, _)| mistakes.contains(*own)).map(|it| it.1);
    mistakes.iter().chain(twins).collect()
}

/// Whether a change to any program's text brings the mistake about.
fn is_in_text(mistake: Mistake) -> bool {
    REWRITES.contains(&mistake) || prelude(mistake).is_some()
}

/// The text that makes the mistakes, and how many of its bytes come before the program.
fn rewritten(source: &str, mistakes: Mistakes) -> (String, usize) {
    // These would bring prompts into a program that has none, and so change its escapes.
    let is_idle = |mistake: &Mistake| {
        matches!(mistake, AbortIgnoresTag | HandlerInsideOwnPrompt) && !source.contains("prompt")
    };
    let mut text: String = mistakes.iter().filter(|it| !is_idle(it)).filter_map(prelude).collect();
    let (start, mut unread) = (text.len(), source);
    if REWRITES.iter().any(|&mistake| mistakes.contains(mistake)) {
        let mut rewriter = Rewriter::new(mistakes);
        // What cannot be read stays as it is, and is a syntax error once the forms before it ran.
        for mut form in Reader::new(source).map_while(Result::ok) {
            unread = form.span.range().and_then(|read| source.get(read.end..)).unwrap_or_default();
            rewriter.expression(&mut form);
            text += &format!("{form}\n");
        }
    }
    (text + unread, start)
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
        ResetDoesNothing => include_str!("preludes/reset-does-nothing.scm"),
        ShiftKeepsTheWork => include_str!("preludes/shift-keeps-the-work.scm"),
        ShiftRemovesTheReset => include_str!("preludes/shift-removes-the-reset.scm"),
        ShiftAsControl => include_str!("preludes/shift-as-control.scm"),
        ShiftContinuationEscapes => include_str!("preludes/shift-continuation-escapes.scm"),
        OneShotShift => include_str!("preludes/one-shot-shift.scm"),
        ShiftSkipsWinds => include_str!("preludes/shift-skips-winds.scm"),
        ControlAsShift => include_str!("preludes/control-as-shift.scm"),
        ResetZeroStays => include_str!("preludes/reset-zero-stays.scm"),
        AbortIgnoresTag => include_str!("preludes/abort-ignores-tag.scm"),
        HandlerInsideOwnPrompt => include_str!("preludes/handler-inside-own-prompt.scm"),
        _ => return None,
    })
}
