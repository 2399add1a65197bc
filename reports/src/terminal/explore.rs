//! The results of a search of schedules: each transcript, with the command that replays it.

use super::stats::grouped;
use super::{BAD, FAINT, GOOD, STRONG, counted, diff, indented, visible};
use crate::explore::{Answer, Bound, Divergence, Hang, HangKind, Listing, Mismatch, Witness};
use konform_spec::transcript::texts;

/// How many transcripts of an incomplete search are shown. There may be no end to them.
const SAMPLE: usize = 20;

/// How many of the lines that could come next are named.
const ALTERNATIVES: usize = 10;

/// The longest schedule that is shown. One far longer would not even fit on a command line.
const SCHEDULE_BYTES: usize = 4096;

/// The steps after which the replay of a livelock is stopped.
const LIVELOCK_STEPS: &str = "10_000_000";

/// Every transcript and hang, and a line that sums up. `command` makes the command that replays a schedule.
pub fn listing(listing: &Listing, command: impl Fn(&str) -> String) -> String {
    let Listing { found, hangs, stopped, states } = listing;
    let shown = if stopped.is_some() { found.len().min(SAMPLE) } else { found.len() };
    let mut text = String::new();
    for (number, Witness { transcript, schedule }) in (1..).zip(&found[..shown]) {
        text += &format!("{STRONG}Transcript {number}{STRONG:#}\n{}", lines(&texts(transcript)));
        text += &format!("  {FAINT}{}{FAINT:#}\n\n", replay(schedule, &command));
    }
    if shown < found.len() {
        text += &format!("… and {} more, which --json lists\n\n", found.len() - shown);
    }
    for Hang { kind, schedule } in hangs {
        let (name, meaning) = kind.described();
        let replay = replay(schedule, |schedule| hang_command(*kind, command(schedule)));
        text += &format!("{BAD}{name}{BAD:#}: {meaning}\n  {FAINT}{replay}{FAINT:#}\n\n");
    }
    let count = counted(found.len(), "transcript");
    let states =
        format!("{} state{}", grouped(*states as u64), if *states == 1 { "" } else { "s" });
    text + &match stopped {
        Some(bound) => format!("{BAD}{count} so far{BAD:#} ({states}). {}\n", incomplete(*bound)),
        None if found.is_empty() => format!("{GOOD}{count}{GOOD:#}: no schedule ends ({states})\n"),
        None => format!("{GOOD}{count}{GOOD:#}, from every schedule ({states})\n"),
    }
}

/// Whether some schedule gives `wanted`.
pub fn answer(answer: &Answer, wanted: &[String], command: impl Fn(&str) -> String) -> String {
    match answer {
        Answer::Yes(Witness { schedule, .. }) => format!(
            "{GOOD}Possible{GOOD:#}: this schedule gives the transcript.\n  {}\n",
            replay(schedule, command)
        ),
        Answer::No(divergence) => format!(
            "{BAD}Impossible{BAD:#}: no schedule gives the transcript.\n  {}\n",
            diverges(divergence, wanted)
        ),
        Answer::Undecided(bound) => format!("{BAD}Undecided{BAD:#}. {}\n", incomplete(*bound)),
    }
}

/// A sentence on where every schedule parts from `wanted`.
fn diverges(divergence: &Divergence, wanted: &[String]) -> String {
    let Divergence { lines_matched, next_lines } = divergence;
    let quoted = |line: &String| format!("`{}`", visible(line));
    let mut choices: Vec<String> = next_lines.iter().take(ALTERNATIVES).map(quoted).collect();
    choices.extend((next_lines.len() > ALTERNATIVES).then(|| "others".to_owned()));
    let fault = match wanted.get(*lines_matched) {
        Some(line) => format!("Line {} cannot be {}", lines_matched + 1, quoted(line)),
        None => format!("It cannot end after {}", counted(*lines_matched, "line")),
    };
    match choices.split_last() {
        None => format!("{fault}: by then the program has printed all that it will."),
        Some((only, [])) => format!("{fault}: what comes there is {only}."),
        Some((last, rest)) => {
            format!("{fault}: what comes there is {} or {last}.", rest.join(", "))
        }
    }
}

/// How a case's schedules differ from what it permits.
pub fn mismatch(mismatch: &Mismatch) -> String {
    let command = |text: &str| format!("  {STRONG}$ {}{STRONG:#}\n", visible(text));
    let directive = |transcript: &[String]| format!("  {}\n", visible(&transcript.join(" | ")));
    match mismatch {
        Mismatch::NotPermitted { transcript, reproduce } => {
            "A schedule gives a transcript that the case does not permit:\n".to_owned()
                + &directive(transcript)
                + &command(reproduce)
        }
        Mismatch::NotFound { transcript } => {
            "The case permits a transcript that no schedule gives:\n".to_owned()
                + &directive(transcript)
        }
        Mismatch::Incomplete { bound } => format!(
            "The search of its schedules is incomplete, having reached the bound on {bound}.\n  \
             Make the program smaller, or drop its `permit` lines.\n"
        ),
        Mismatch::Replay { expected, actual, reproduce } => {
            "Under one schedule, an engine (+) differs from the search (-):\n".to_owned()
                + &indented(&diff::render(expected, actual), 2)
                + &command(reproduce)
        }
    }
}

fn replay(schedule: &str, command: impl Fn(&str) -> String) -> String {
    if schedule.len() > SCHEDULE_BYTES {
        return "The schedule is too long to show. --json has it, for `run --schedule @FILE`."
            .into();
    }
    format!("$ {}", visible(&command(schedule)))
}

fn lines(transcript: &[String]) -> String {
    transcript.iter().map(|line| format!("  {}\n", visible(line))).collect()
}

/// The command that replays a hang, given the one that replays its schedule.
pub(crate) fn hang_command(kind: HangKind, command: String) -> String {
    match kind {
        HangKind::Livelock => format!("{command} --steps {LIVELOCK_STEPS}"),
        HangKind::Blocked => command,
    }
}

pub(crate) fn incomplete(bound: Bound) -> String {
    let who = if matches!(bound, Bound::Heap | Bound::Output) { "a schedule" } else { "it" };
    format!("The search is incomplete: {who} reached the bound on {bound}, which --{bound} raises.")
}
