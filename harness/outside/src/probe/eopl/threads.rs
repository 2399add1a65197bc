//! Finds an interpreter's time slice, and where its ticks fall.
//!
//! Two threads print in loops of several shapes. A slice and a table of ticks are learned only if
//! they give every line in the interpreter's order, and no known mistake does.

use super::Inquirer;
use crate::probe::examiner::{Reply, options};
use konform_check::fair::Slices;
use konform_faulty::{Mistake, Subject, Topic};
use konform_spec::eopl::{self, Profile, Ticks};
use konform_spec::transcript::Line;
use std::cell::LazyCell;
use std::num::NonZeroU32;
use std::ops::Range;

/// One turn of a loop, which prints `TAG` and goes on with `NEXT`.
const BODIES: [&str; 6] = [
    "let a = print(TAG) in NEXT",
    "begin print(TAG); NEXT end",
    "let a = begin n; print(TAG) end in NEXT",
    "begin n; n; print(TAG); let a = n in let b = n in NEXT end",
    "(proc (a) NEXT print(TAG))",
    "let a = list(1, 2, 3) in let b = print(TAG) in NEXT",
];
/// The bodies of the child and of the main thread, in each race.
const RACES: [[usize; 2]; 4] = [[0, 1], [2, 3], [4, 0], [3, 2]];
/// The race that shows whether the elements of a literal list cost ticks.
const LIST_RACE: [usize; 2] = [5, 0];
/// The lengths of loop with which the first turn is measured, until one outlasts it.
const LENGTHS: [usize; 3] = [15, 150, 1_500];
/// The longest loop of a race, which a store that is a list can still afford.
const LONGEST_RACE: usize = 600;
const LONGEST_SLICE: u32 = 30_000;
/// The slices to give an interpreter that takes one.
const GIVEN: [NonZeroU32; 2] = [NonZeroU32::new(7).unwrap(), NonZeroU32::new(40).unwrap()];

type Entry = fn(&mut Ticks) -> &mut u8;
/// The places where interpreters differ on whether a tick falls.
const ENTRIES: [(&str, Entry); 7] = [
    ("after-test", |it| &mut it.after_test),
    ("before-let", |it| &mut it.before_let),
    ("per-binding", |it| &mut it.per_binding),
    ("before-body", |it| &mut it.before_body),
    ("before-statement", |it| &mut it.before_statement),
    ("after-statement", |it| &mut it.after_statement),
    ("after-last-statement", |it| &mut it.after_last_statement),
];

/// One more, which only a language with lists has.
const LIST_ENTRY: (&str, Entry) = ("after-literal-element", |it| &mut it.after_literal_element);

/// What the interpreter was seen to do.
struct Evidence {
    /// The programs. The first measures a turn.
    texts: Vec<String>,
    /// How many turns the loops of the others make.
    length: usize,
    /// The slice that it was told, unless it has its own.
    given: Option<NonZeroU32>,
    replies: Vec<Reply>,
}

/// What some scheduler prints for the program at a place of [`Evidence::texts`], under a slice.
type Model<'a> = Box<dyn Fn(usize, NonZeroU32) -> Vec<Line> + 'a>;

/// Finds a `spawn` that calls its procedure with no argument, and fails on one that has a parameter.
pub(super) fn learn_what_is_spawned(inquirer: &mut Inquirer) {
    let mut ask =
        |parameter: &str| inquirer.ask(&format!("let c = spawn(proc ({parameter}) 2) in 7"));
    if ask("d").is_some_and(|it| it.is_error()) && ask("").is_some_and(|it| it.is_answer()) {
        inquirer.draft.learn("spawned", "thunk", "A spawned procedure has no parameter.");
    }
}

pub(super) fn learn(inquirer: &mut Inquirer) -> Slices {
    let told = if inquirer.examiner.takes_slice() { Slices::Passed } else { Slices::Unknown };
    if !inquirer.profile().is_concurrent() {
        return told;
    }
    let Some(evidence) = inquirer.evidence() else { return told };
    let Some(evidence) = evidence else {
        // Its threads are never interrupted, which is a mistake under any slice.
        return if told == Slices::Passed { told } else { Slices::Measured };
    };
    let profile = inquirer.profile().clone();
    let Some((ticks, slice)) = inquirer.fit(&evidence) else {
        let guess =
            evidence.likely_slice(&inquirer.model(&evidence, profile.clone()), profile.slice);
        if let Some(slice) = guess.filter(|&slice| slice != profile.slice) {
            inquirer.draft.learn("slice", slice.get(), format!("Its time slice is about {slice}."));
        }
        inquirer.draft.remark("", "No table of ticks gives the order in which its threads run.");
        return if evidence.given.is_some() { Slices::Passed } else { Slices::Unknown };
    };
    let ticks = inquirer.with_list_ticks(&evidence, ticks, slice);
    let mut differences = Vec::new();
    for (name, entry) in ENTRIES.into_iter().chain([LIST_ENTRY]) {
        let (own, usual) = (*entry(&mut { ticks }), *entry(&mut { profile.ticks }));
        if own != usual {
            inquirer.draft.set(&format!("ticks.{name}"), own);
            differences.push(format!("{} `{name}`", if own == 0 { "none" } else { "one" }));
        }
    }
    if !differences.is_empty() {
        inquirer.draft.remark("ticks", format!("Its ticks differ: {}.", differences.join(", ")));
    }
    if evidence.given.is_some() {
        return Slices::Passed;
    }
    if slice != profile.slice {
        inquirer.draft.learn("slice", slice.get(), format!("Its time slice is {slice}."));
    }
    Slices::Measured
}

impl Inquirer<'_, '_> {
    fn race(&self, [child, main]: [usize; 2], length: usize) -> Option<String> {
        let thread = |body: usize, tag: &str| {
            let body = BODIES[body].replace("TAG", tag).replace("NEXT", "(f -(n, 1))");
            format!("letrec f(n) = if zero?(n) then 7 else {body} in (f {length})")
        };
        let (child, main) = (thread(child, "1"), thread(main, "2"));
        self.say(&format!("let c = spawn(proc (d) {child}) in {main}"))
    }

    /// `None` if the races cannot be run, and `Some(None)` if no thread is ever interrupted.
    fn evidence(&mut self) -> Option<Option<Evidence>> {
        for length in LENGTHS {
            let measure = self.race([0, 0], length)?;
            let mut ask = |slice| self.examiner.ask_under(slice, &[&measure]).remove(0);
            let reply =
                Some(ask(GIVEN[0])).filter(|it| it.is_answer() && it.lines.len() > length)?;
            let turn = first_turn(&reply.lines);
            if turn < length {
                let heeds = self.examiner.takes_slice()
                    && self.examiner.ask_under(GIVEN[1], &[&measure])[0].lines != reply.lines;
                let length = (12 * turn + 30).min(LONGEST_RACE.max(2 * turn));
                let races = RACES.iter().filter_map(|&race| self.race(race, length));
                let texts: Vec<_> = [measure].into_iter().chain(races).collect();
                let replies = self.examiner.ask_under(GIVEN[0], &texts);
                return Some(Some(Evidence {
                    texts,
                    length,
                    given: heeds.then_some(GIVEN[0]),
                    replies,
                }));
            }
        }
        Some(None)
    }

    /// The table and the slice that explain the races. A known mistake goes before any new table.
    fn fit(&self, evidence: &Evidence) -> Option<(Ticks, NonZeroU32)> {
        let profile = self.profile();
        let with_table = |ticks| {
            let model = self.model(evidence, Profile { ticks, ..profile.clone() });
            Some((ticks, evidence.exact_slice(&model, profile.slice)?))
        };
        let with_a_mistake = || {
            let subjects: Vec<_> =
                evidence.texts.iter().map(|text| Subject::program(&self.language, text)).collect();
            let (subjects, engine) = (&subjects, self.examiner.reference);
            let mistakes = Mistake::of(&self.language).filter(|it| it.topic() == Topic::Threads);
            let slices = mistakes.filter_map(|mistake| {
                let model: Model = Box::new(move |at, slice| {
                    subjects[at].run(&[mistake], engine, &options(Some(slice))).transcript
                });
                evidence.exact_slice(&model, profile.slice)
            });
            // One mistake may look like another under a slice that is longer by one.
            Some((profile.ticks, likeliest(slices, profile.slice)?))
        };
        with_table(profile.ticks)
            .or_else(with_a_mistake)
            .or_else(|| other_tables(profile.ticks).find_map(with_table))
    }

    /// `ticks`, changed in [`LIST_ENTRY`] if only that explains a race with a list.
    fn with_list_ticks(&mut self, evidence: &Evidence, ticks: Ticks, slice: NonZeroU32) -> Ticks {
        let Some(text) = self.race(LIST_RACE, evidence.length) else { return ticks };
        let reply = self.examiner.ask_under(GIVEN[0], &[&text]).remove(0);
        let after_literal_element = u8::from(ticks.after_literal_element == 0);
        let fits = |&ticks: &Ticks| {
            let program = eopl::lower(&Profile { ticks, ..self.profile().clone() }, &text);
            let run =
                konform_runtime::run(&program, self.examiner.reference, &options(Some(slice)));
            reply.is_like(&run.transcript)
        };
        [ticks, Ticks { after_literal_element, ..ticks }].into_iter().find(fits).unwrap_or(ticks)
    }

    fn model<'m>(&'m self, evidence: &'m Evidence, profile: Profile) -> Model<'m> {
        let lower = |text| {
            let profile = profile.clone();
            LazyCell::new(move || eopl::lower(&profile, text))
        };
        let programs: Vec<_> = evidence.texts.iter().map(|text| lower(text.as_str())).collect();
        let engine = self.examiner.reference;
        Box::new(move |at, slice| {
            konform_runtime::run(&programs[at], engine, &options(Some(slice))).transcript
        })
    }
}

impl Evidence {
    /// A slice under which `model` gives every line, the usual one if that does.
    fn exact_slice(&self, model: &Model, usual: NonZeroU32) -> Option<NonZeroU32> {
        let fits = |&slice: &NonZeroU32| {
            self.replies.iter().enumerate().all(|(at, reply)| reply.is_like(&model(at, slice)))
        };
        match self.given {
            Some(slice) => Some(slice).filter(fits),
            None => Some(usual).filter(fits).or_else(|| {
                self.slices_with_its_turn(model).filter_map(NonZeroU32::new).find(fits)
            }),
        }
    }

    /// The likeliest of the slices that make a turn about as long.
    fn likely_slice(&self, model: &Model, usual: NonZeroU32) -> Option<NonZeroU32> {
        let range = Some(self.slices_with_its_turn(model)).filter(|_| self.given.is_none())?;
        likeliest(range.filter_map(NonZeroU32::new), usual)
    }

    /// The slices under which `model` makes the first turn as long as the interpreter does.
    fn slices_with_its_turn(&self, model: &Model) -> Range<u32> {
        let turn = first_turn(&self.replies[0].lines);
        let least_with = |lines: usize| {
            let (mut low, mut high) = (1, LONGEST_SLICE.min(20 * (turn as u32 + 2)));
            while low < high {
                let middle = low.midpoint(high);
                let slice = NonZeroU32::new(middle).unwrap_or(NonZeroU32::MIN);
                if first_turn(&model(0, slice)) < lines { low = middle + 1 } else { high = middle }
            }
            low
        };
        // A turn too short to print in looks like one that prints a line.
        (if turn > 1 { least_with(turn) } else { 1 })..least_with(turn + 1).max(20)
    }
}

/// The slice that a person would have chosen: the usual one, or else the roundest.
fn likeliest(slices: impl Iterator<Item = NonZeroU32>, usual: NonZeroU32) -> Option<NonZeroU32> {
    let roundness =
        |slice: u32| [5, 10, 50, 100].iter().filter(|&&it| slice.is_multiple_of(it)).count();
    slices.max_by_key(|&slice| (slice == usual, roundness(slice.get())))
}

/// How many lines come from one thread before any from the other.
fn first_turn(lines: &[Line]) -> usize {
    lines.iter().take_while(|line| **line == lines[0]).count()
}

/// The tables that differ from `usual` in having a tick or none, those that differ least first.
fn other_tables(usual: Ticks) -> impl Iterator<Item = Ticks> {
    let mut changes: Vec<u32> = (1..1 << ENTRIES.len()).collect();
    changes.sort_by_key(|change| change.count_ones());
    changes.into_iter().map(move |change| {
        let mut ticks = usual;
        for (_, (_, entry)) in ENTRIES.iter().enumerate().filter(|(at, _)| change >> at & 1 == 1) {
            let count = entry(&mut ticks);
            *count = u8::from(*count == 0);
        }
        ticks
    })
}
