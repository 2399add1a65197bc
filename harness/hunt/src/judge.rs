//! Runs a sample on the default engine, and holds a rival's answer against that.

use super::sample::{Sample, Series, Target, expecting};
use anyhow::Result;
use konform_check::answer::Program;
use konform_check::answer::Run;
use konform_check::answer::judge::{Errors, as_expectation};
use konform_check::answer::{self, Extra};
use konform_check::case::Prepared;
use konform_check::execute::catch_panic;
use konform_check::plan::Judged;
use konform_check::transcript::{agree, meets};
use konform_faulty::{Answer, Mistake, Slip, Subject};
use konform_reports::check::{Census, CountDifference};
use konform_runtime::{Collector, Engine, Options};
use konform_spec::image::Image;
use konform_spec::language::Family;
use konform_spec::observation::{LimitKind, Observation};
use konform_spec::transcript::Line;
use std::sync::Mutex;
use std::time::{Duration, Instant};
use strum::VariantArray;

/// A run of at most this many steps may be repeated with a collection at every safe point. That
/// costs the square of its length, so the samples take turns, and few get the longest.
const STRESS_STEPS: [u64; 8] = [300, 40, 80, 40, 120, 40, 80, 40];
/// A full heap is a fault only if the default engine needs this many times less.
const HEAP_MARGIN: u64 = 8;

/// Who must agree with the default engine.
pub enum Rival<'a> {
    /// These engines and the plain machine, or for a heap image the collectors.
    Engines(Vec<&'a dyn Engine>),
    /// An interpreter that makes these mistakes.
    Mistaken(Vec<Mistake>),
    /// An interpreter that has this slip.
    Slipping(Slip),
    Outside(Outside<'a>),
}

/// Someone else's interpreter.
pub struct Outside<'a> {
    ask: &'a Ask<'a>,
    extras: &'a [Extra],
    /// The longest that it has taken over a right answer.
    slowest: Mutex<Option<Duration>>,
}

/// Runs a program on an outside interpreter, in less than its usual time if one is given.
type Ask<'a> = dyn Fn(Program, Option<Duration>) -> Result<Run> + Sync + 'a;

pub(super) struct Judge<'a> {
    pub series: &'a Series,
    pub engine: &'a dyn Engine,
    pub rival: &'a Rival<'a>,
}

/// What the default engine makes of a sample.
pub(super) struct Reference {
    /// The error is the message of a panic.
    prepared: Result<Prepared, String>,
    pub observation: Observation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Value,
    Error,
    Limit,
}

/// How long to wait for an outside interpreter.
#[derive(Clone, Copy)]
pub(super) enum Haste {
    /// As long as the user said.
    Patient,
    /// A few times as long as it usually takes. What this finds must be confirmed.
    Hurried,
}

pub(super) enum Verdict {
    Agrees,
    /// A run met a limit, which proves nothing.
    Inconclusive,
    Differs(Box<Mismatch>),
}

/// A wrong answer.
#[derive(Clone, Debug)]
pub(super) struct Mismatch {
    /// Who gave it, and what is wrong if the transcripts do not show that.
    pub summary: String,
    pub expected: Vec<Line>,
    pub actual: Vec<Line>,
    /// The directives for the right counts, where those are what differs.
    pub counts: Vec<String>,
    pub is_timeout: bool,
}

impl Judge<'_> {
    pub fn reference(&self, sample: &Sample) -> Reference {
        let prepared = catch_panic(|| self.series.target.prepare(&sample.text));
        Reference { observation: observe(&prepared, self.engine, &sample.options()), prepared }
    }

    pub fn challenge(
        &self,
        sample: &Sample,
        reference: &Reference,
        haste: Haste,
    ) -> Result<Verdict> {
        if reference.ending() == Ending::Limit {
            return Ok(Verdict::Inconclusive);
        }
        Ok(match (self.rival, &reference.prepared) {
            (_, Err(panic)) => {
                Mismatch::new(format!("konform panicked while reading it: {panic}"), &[], &[])
                    .into()
            }
            (Rival::Engines(_), Ok(Prepared::Image(Ok(image)))) => compare_collectors(image),
            (Rival::Engines(engines), _) => {
                match self.compare_engines(engines, sample, reference) {
                    Verdict::Agrees if self.has_plain_machine() => {
                        self.try_mistakes(&[], sample, reference)
                    }
                    verdict => verdict,
                }
            }
            (Rival::Mistaken(mistakes), _) => self.try_mistakes(mistakes, sample, reference),
            (Rival::Slipping(slip), _) => {
                let answer = self.subject(sample).slip(*slip, &reference.options_for_rival(sample));
                let who = format!("the slip {slip}");
                answer.map_or(Verdict::Agrees, |it| {
                    reference.against(&it, Errors::AnyKind, &who, sample)
                })
            }
            (Rival::Outside(outside), _) => {
                outside.judge(&self.series.target, sample, reference, haste)?
            }
        })
    }

    /// Each engine runs once. The collectors and the stress go round with the sample's index, so
    /// that fifteen samples in a row meet every combination.
    fn compare_engines(
        &self,
        engines: &[&dyn Engine],
        sample: &Sample,
        reference: &Reference,
    ) -> Verdict {
        let most_stressed = STRESS_STEPS[(sample.index % STRESS_STEPS.len() as u64) as usize];
        let is_small = reference.observation.machine.steps <= most_stressed;
        let usual = sample.options();
        let mut runs = vec![((self.engine, usual.clone()), reference.observation.clone())];
        for (turn, &engine) in (sample.index % 15..).zip(engines) {
            let collector = match Collector::VARIANTS[turn as usize % Collector::VARIANTS.len()] {
                // What counting leaks would fill a small heap.
                Collector::Refcount if sample.settings.heap.is_some() => Collector::Copying,
                collector => collector,
            };
            let stress = is_small && turn % 5 == 0;
            let options = Options { collector, stress, ..reference.options_for_rival(sample) };
            let has_rival = engines.len() > 1 || collector == usual.collector;
            let is_done = engine.name() == self.engine.name() && has_rival;
            if stress || !is_done {
                let run = observe(&reference.prepared, engine, &options);
                runs.push(((engine, options), run));
            }
        }
        let all = runs.len();
        runs.retain(|(_, run)| run.limit.is_none_or(|limit| reference.rules_out(limit, sample)));
        let same = |one: &Observation, other: &Observation| {
            one.stats == other.stats && agree(&one.transcript, &other.transcript)
        };
        let support = |run: &Observation| {
            (run.limit.is_none(), runs.iter().filter(|(_, other)| same(run, other)).count())
        };
        let most = runs.iter().rev().map(|(_, run)| run).max_by_key(|run| support(run));
        let most = most.unwrap_or(&reference.observation);
        match runs.iter().find(|(_, run)| !same(run, most) || has_panicked(run)) {
            Some(((engine, options), odd)) => {
                Mismatch::between(&describe(*engine, options), most, odd).into()
            }
            None if runs.len() < all => Verdict::Inconclusive,
            None => Verdict::Agrees,
        }
    }

    /// The engines share their lowering, primitives and scheduler. It shares none of them.
    fn has_plain_machine(&self) -> bool {
        self.series.target.language().is_some_and(|it| it.family() != Family::Scheme)
    }

    fn subject(&self, sample: &Sample) -> Subject {
        match self.series.target.language() {
            Some(language) => Subject::program(language, &sample.text),
            None => Subject::image(sample.options().collector, &sample.text),
        }
    }

    fn try_mistakes(
        &self,
        mistakes: &[Mistake],
        sample: &Sample,
        reference: &Reference,
    ) -> Verdict {
        let options = reference.options_for_rival(sample);
        let names: Vec<_> = mistakes.iter().map(|mistake| mistake.name()).collect();
        // Without quirks a mistake stands for an outside interpreter, whose errors are all alike.
        let (who, is_strict) = match mistakes {
            [] => ("the plain machine".to_owned(), true),
            _ => (format!("the mistake {}", names.join(" with ")), self.series.liberties.quirks),
        };
        let errors = if is_strict { Errors::SameKind } else { Errors::AnyKind };
        match catch_panic(|| self.subject(sample).run(mistakes, self.engine, &options)) {
            Ok(answer) if mistakes.is_empty() && answer.limit == Some(LimitKind::Steps) => {
                Verdict::Inconclusive
            }
            Ok(answer) => reference.against(&answer, errors, &who, sample),
            Err(panic) => Mismatch::new(format!("{who} panicked: {panic}"), &[], &[]).into(),
        }
    }
}

impl Reference {
    pub fn ending(&self) -> Ending {
        match &self.observation {
            Observation { limit: Some(_), .. } => Ending::Limit,
            observation if observation.is_clean() => Ending::Value,
            _ => Ending::Error,
        }
    }

    /// Holds the answer of a faulty interpreter against this.
    fn against(&self, answer: &Answer, errors: Errors, who: &str, sample: &Sample) -> Verdict {
        let expected = &self.observation.transcript;
        match answer.limit {
            Some(LimitKind::Heap) if !self.rules_out(LimitKind::Heap, sample) => {
                Verdict::Inconclusive
            }
            _ if meets(&as_expectation(expected, errors), &answer.transcript) => Verdict::Agrees,
            _ => {
                let summary = format!("{who} gives another transcript");
                Mismatch::new(summary, expected, &answer.transcript).into()
            }
        }
    }

    /// The sample is known to end, and the rival's steps may be far smaller than the engine's.
    fn options_for_rival<'a>(&self, sample: &Sample) -> Options<'a> {
        Options { steps: Some(50 * self.observation.machine.steps + 5_000), ..sample.options() }
    }

    /// Whether no right interpreter could meet `limit`: a tail loop has filled a heap that is far
    /// larger than it needs.
    fn rules_out(&self, limit: LimitKind, sample: &Sample) -> bool {
        let ample = self.observation.machine.peak_live_words * HEAP_MARGIN;
        limit == LimitKind::Heap && sample.settings.heap.is_some_and(|heap| heap as u64 >= ample)
    }
}

impl<'a> Outside<'a> {
    pub fn new(ask: &'a Ask<'a>, extras: &'a [Extra]) -> Self {
        Self { ask, extras, slowest: Mutex::default() }
    }

    fn judge(
        &self,
        target: &Target,
        sample: &Sample,
        reference: &Reference,
        haste: Haste,
    ) -> Result<Verdict> {
        let slowest = || self.slowest.lock().expect("nothing panics while it holds the lock");
        let time = match haste {
            Haste::Patient => None,
            Haste::Hurried => Some(slowest().map_or(Duration::from_secs(2), |it| 4 * it)),
        };
        let expected = &reference.observation.transcript;
        let case = sample.clone().tidied(target).case(target, "random", expected)?;
        let start = Instant::now();
        let run = (self.ask)((&case).into(), time)?;
        let (taken, ending) = (start.elapsed(), run.ending);
        let Judged { result, transcript } = answer::result(&case, run, self.extras);
        if result.passed() {
            let mut slowest = slowest();
            *slowest = slowest.max(Some(taken));
            return Ok(Verdict::Agrees);
        }
        let is_timeout = ending == konform_process::Ending::Timeout;
        if is_timeout && sample.is_long {
            return Ok(Verdict::Inconclusive);
        }
        let summary = match ending {
            konform_process::Ending::Exited(0) => {
                "the interpreter gives another transcript".to_owned()
            }
            _ => format!("the interpreter {ending}"),
        };
        Ok(Mismatch { is_timeout, ..Mismatch::new(summary, expected, &transcript) }.into())
    }
}

impl Mismatch {
    fn new(summary: String, expected: &[Line], actual: &[Line]) -> Self {
        /// A mistake that loops may print without end.
        const SPARE_LINES: usize = 10;
        let mut actual = actual.to_vec();
        if actual.len() > expected.len() + SPARE_LINES {
            actual.splice(
                expected.len() + SPARE_LINES - 1..actual.len() - 1,
                [Line::Printed("…".into())],
            );
        }
        Self { summary, expected: expected.to_vec(), actual, counts: Vec::new(), is_timeout: false }
    }

    fn between(who: &str, right: &Observation, odd: &Observation) -> Self {
        let with_summary = |summary| Self::new(summary, &right.transcript, &odd.transcript);
        if has_panicked(odd) {
            let expected = if has_panicked(right) { &[][..] } else { &right.transcript };
            return Self::new(format!("{who} panicked"), expected, &odd.transcript);
        }
        if !agree(&right.transcript, &odd.transcript) {
            return with_summary(format!("{who} gives another transcript than most runs"));
        }
        let differences = CountDifference::between(&right.stats, &odd.stats);
        let told =
            differences.iter().map(|CountDifference { census, object, expected, actual }| {
                format!("{actual} {census} {object} where most runs count {expected}")
            });
        let directive = |census: Census| {
            let own = differences.iter().filter(|it| it.census == census);
            let items: String = own.map(|it| format!(" {}={}", it.object, it.expected)).collect();
            (!items.is_empty()).then(|| format!("{census}:{items}"))
        };
        Self {
            counts: [Census::Allocated, Census::Live].into_iter().filter_map(directive).collect(),
            ..with_summary(format!("{who} counts {}", told.collect::<Vec<_>>().join(", and ")))
        }
    }

    /// The directives of a case that the rival fails.
    pub fn expectations(&self) -> Vec<String> {
        [expecting(&self.expected), self.counts.clone()].concat()
    }
}

impl From<Mismatch> for Verdict {
    fn from(mismatch: Mismatch) -> Self {
        Verdict::Differs(Box::new(mismatch))
    }
}

/// The collectors show different things, but all must keep the same records alive.
fn compare_collectors(image: &Image) -> Verdict {
    let lines = |collector| konform_runtime::collect_image(image, collector).transcript;
    let copying = lines(Collector::Copying);
    let old_space: Vec<&str> = copying[2].split(' ').skip(1).collect();
    let forward = image.forward().to_string();
    let copied = image.records().iter().filter(|&&at| old_space[at] == forward);
    let live = copied.fold("live".to_owned(), |line, at| format!("{line} {at}"));
    for collector in [Collector::MarkSweep, Collector::Refcount] {
        let own = lines(collector);
        if own[0] != live {
            let summary = format!("copying has `{live}`, but {collector} has `{}`", own[0]);
            return Mismatch::new(summary, &[], &[]).into();
        }
    }
    Verdict::Agrees
}

/// Starts the one line of a run that panicked. No random program prints it.
const PANICKED: &str = "panicked: ";

fn observe(
    prepared: &Result<Prepared, String>,
    engine: &dyn Engine,
    options: &Options,
) -> Observation {
    let prepared = prepared.as_ref().map_err(String::clone);
    let run = prepared.and_then(|it| catch_panic(|| it.observe(engine, options)));
    run.unwrap_or_else(|panic| Observation {
        transcript: vec![Line::Printed(format!("{PANICKED}{panic}"))],
        ..Observation::default()
    })
}

fn has_panicked(run: &Observation) -> bool {
    matches!(run.transcript.first(), Some(Line::Printed(text)) if text.starts_with(PANICKED))
}

fn describe(engine: &dyn Engine, options: &Options) -> String {
    let stress = if options.stress { " under stress" } else { "" };
    format!("{} with {}{stress}", engine.name(), options.collector)
}
