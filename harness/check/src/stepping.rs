//! Records what the stepper shows: a run, a collection, or the outcomes of a program's schedules.

use crate::case::Case;
use crate::case::settings::Settings;
use crate::language::ChosenLanguage;
use crate::mistakes;
use anyhow::{Context, Result, ensure};
use konform_faulty::Mistake;
use konform_register::Register;
use konform_reports::explore::{HangKind, Listing};
use konform_reports::stepper::{Exploration, Outcome, Recorded, Recording, Runs};
use konform_runtime::{Engine, Options, Schedule, Tracing, narrate, trace, trace_image};
use konform_spec::image::Image;
use konform_spec::trace::story::{self, Telling};
use konform_spec::transcript::texts;

/// The engines in the order in which a course derives each from the one before.
const COURSE_ORDER: [&str; 5] = ["cps", "trampoline", "register", "smallstep", "vm"];

/// The most transcripts whose runs are recorded.
const MOST_OUTCOMES: usize = 40;

/// The most steps of each of those runs, and of a livelock.
const OUTCOME_STEPS: usize = 1000;
const LIVELOCK_STEPS: usize = 200;

/// What to record.
#[derive(Clone)]
pub struct Request<'a> {
    /// The engines whose own states are wanted, besides the steps of the program.
    pub engines: &'a [&'a dyn Engine],
    /// The limits, the time slice and the collector.
    pub options: Options<'a>,
    /// Which thread takes each turn, if time slices are not to decide.
    pub schedule: Option<&'a Schedule>,
    /// The mistakes of a run to set beside the right one. With any, no engine is traced.
    pub mistakes: &'a [Mistake],
    /// The most steps of each run.
    pub length: usize,
    /// The most characters for any one expression, value, environment or frame.
    pub width: usize,
    /// Whether to count the live words at each of an engine's states.
    pub measures_heap: bool,
}

impl Default for Request<'_> {
    fn default() -> Self {
        Self {
            engines: &[],
            options: Options::default(),
            schedule: None,
            mistakes: &[],
            length: 2000,
            width: 72,
            measures_heap: true,
        }
    }
}

/// The steps of a program, or of the collection of a heap image.
pub fn record(case: &Case, request: &Request) -> Result<Recording> {
    let Request { mistakes: chosen, width, ref options, .. } = *request;
    ensure!(
        chosen.is_empty() || request.schedule.is_none(),
        "a run with a mistake follows its own scheduler, so it takes no schedule"
    );
    let subject = (!chosen.is_empty()).then(|| mistakes::subject(case, options.collector));
    let recorded = match (case.language(), &subject) {
        (None, _) => {
            ensure!(
                request.schedule.is_none(),
                "a heap image has no threads, so it takes no --schedule"
            );
            let trace = trace_image(&Image::parse(&case.text)?, options.collector, request.length);
            let answer = subject.as_ref().map(|it| it.run(chosen, &Register, options));
            Recorded::Collection { trace, mistaken: answer.map(|it| texts(&it.transcript)) }
        }
        (Some(language), None) => program(case, language, request)?,
        (Some(language), Some(subject)) => {
            let (listing, telling) =
                (listing(case, language), Telling { length: request.length, width });
            let runs = subject.narrate(chosen, &Register, options, &listing, telling)?;
            let [right, wrong] = runs.context("this is no program")?;
            Recorded::Mistaken(Runs::new(right, wrong, subject.is_rewritten(chosen)))
        }
    };
    let warnings = subject.map(|it| mistakes::warnings(case, &it, chosen, options.collector));
    Ok(Recording {
        name: case.name.clone(),
        language: case.language().map_or(options.collector.to_string(), |it| it.name().into()),
        width,
        mistakes: chosen.iter().copied().map(mistakes::describe).collect(),
        warnings: warnings.unwrap_or_default(),
        recorded,
    })
}

fn program(case: &Case, language: &ChosenLanguage, request: &Request) -> Result<Recorded> {
    let Request { schedule, length, width, ref options, measures_heap, .. } = *request;
    let (program, family) = (language.lower_with(&case.text, &case.parts), language.family());
    let tracing = Tracing { family, length, width, measure_live: measures_heap, schedule };
    let mut engines = request.engines.to_vec();
    engines.sort_by_key(|it| COURSE_ORDER.iter().take_while(|&&name| name != it.name()).count());
    let traces = engines.into_iter().map(|engine| trace(&program, engine, options, tracing));
    let traces = traces.collect::<Result<_, _>>()?;
    let (listing, telling) = (listing(case, language), Telling { length, width });
    let story = narrate(&program, &Register, options, listing, telling, schedule)?;
    Ok(Recorded::Program { story, traces })
}

/// A run for each of the first transcripts of a listing, and for each hang. `command` makes the
/// command that replays a schedule.
pub fn outcomes(
    case: &Case,
    found: &Listing,
    settings: Settings,
    command: impl Fn(&str) -> String,
) -> Result<Exploration> {
    let language = case.language().context("a heap image has no threads, and so no schedules")?;
    let program = language.lower_with(&case.text, &case.parts);
    let options = Settings { steps: None, ..settings }.options();
    let outcome = |hang, transcript, schedule: &str| -> Result<Outcome> {
        let length = if hang == Some(HangKind::Livelock) { LIVELOCK_STEPS } else { OUTCOME_STEPS };
        let (listing, telling) =
            (listing(case, language), Telling { length, width: Request::default().width });
        let story =
            narrate(&program, &Register, &options, listing, telling, Some(&schedule.parse()?))?;
        Ok(Outcome { hang, transcript, command: command(schedule), story })
    };
    let transcripts = found.found.iter().take(MOST_OUTCOMES);
    let transcripts = transcripts.map(|it| outcome(None, texts(&it.transcript), &it.schedule));
    let hangs = found.hangs.iter().map(|it| outcome(Some(it.kind), Vec::new(), &it.schedule));
    Ok(Exploration {
        name: case.name.clone(),
        language: language.name().into(),
        outcomes: transcripts.chain(hangs).collect::<Result<_>>()?,
        transcripts: found.found.len(),
        states: found.states,
        stopped: found.stopped,
    })
}

fn listing(case: &Case, language: &ChosenLanguage) -> story::Listing {
    story::Listing::new(&case.text, language.family(), 0)
}
