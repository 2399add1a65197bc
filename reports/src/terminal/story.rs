//! A run as its program tells it, one step a line, and a mistaken run beside the right one.

use super::trace::{CONTROL, NOTE, Page};
use super::{BAD, FAINT, GOOD, STRONG, diff, indented, visible};
use crate::mistakes::KnownMistake;
use crate::stepper::Runs;
use anstyle::Style;
use konform_spec::trace::story::{Step, StepKind, Story, Wait};
use std::ops::Range;

/// How many of the steps before a parting are shown, and how many after it.
const CONTEXT: usize = 8;

/// Every step of a story.
pub(super) fn render(story: &Story) -> String {
    let mut page = steps(story, 0..story.steps.len(), None);
    if story.is_cut {
        page.cut(story.steps.len());
    }
    page.text + &waits(story, story.steps.len())
}

/// Who waits for which mutex at the end, in the margin of a trace of `length` steps.
pub(super) fn waits(story: &Story, length: usize) -> String {
    let mut page = Page::new(length);
    for Wait { thread, label, holder, .. } in story.steps.last().iter().flat_map(|it| &it.waits) {
        let held = holder.as_ref().map(|it| format!(", which {it} holds")).unwrap_or_default();
        page.aside(NOTE, &format!("── {thread} waits for <{label}>{held}"));
    }
    page.text
}

/// The steps that lead to where two runs part, how each goes on, and both transcripts.
pub(super) fn compared(runs: &Runs, mistakes: &[KnownMistake]) -> String {
    let Runs { right, wrong, parting } = runs;
    let named = |it: &KnownMistake| format!("{STRONG}{}{STRONG:#}: {}\n", it.name, it.sentence);
    let mut text: String = mistakes.iter().map(named).collect();
    let Some([at_right, at_wrong]) = *parting else {
        let so_far = if right.is_cut || wrong.is_cut { " so far" } else { "" };
        return format!("{text}\n{}\nThe two runs take the same steps{so_far}.\n", render(right));
    };
    let first = at_right.saturating_sub(CONTEXT).max(1);
    if first < at_right {
        text +=
            &format!("\n{STRONG}Both runs{STRONG:#}\n{}", steps(right, first..at_right, None).text);
    }
    let ways =
        [("The right run", GOOD, right, at_right), ("With the mistake", BAD, wrong, at_wrong)];
    for (heading, style, story, at) in ways {
        let end = story.steps.len().min(at + CONTEXT);
        let mut page = steps(story, at..end, Some(style));
        if end < story.steps.len() || story.is_cut {
            page.aside(FAINT, "…");
        }
        text += &format!("\n{style}{heading}{style:#}\n{}", page.text);
    }
    if right.is_cut || wrong.is_cut {
        return text
            + "\nA run is cut short, so the transcripts are not compared; --length shows more.\n";
    }
    let lines = |story: &Story| Vec::from_iter(story.transcript.lines().map(String::from));
    text + &outcomes(&lines(right), &lines(wrong))
}

/// How a mistake changes a transcript.
pub(super) fn outcomes(right: &[String], wrong: &[String]) -> String {
    if right == wrong {
        return "\nThe mistake does not change the transcript.\n".into();
    }
    let shown = indented(&diff::render(right, wrong), 2);
    format!("\n{STRONG}Transcript (- right, + with the mistake){STRONG:#}\n{shown}")
}

/// Some of the steps, numbered as the page numbers them. The first is in the style `marked`.
fn steps(story: &Story, range: Range<usize>, marked: Option<Style>) -> Page {
    let mut page = Page::new(story.steps.len());
    let has_threads = story.steps.iter().any(|step| step.threads.running != "main");
    let line_ends: Vec<usize> = story.listing.match_indices('\n').map(|(at, _)| at).collect();
    let digits = (line_ends.len() + 1).to_string().len();
    for index in range.clone() {
        let step = &story.steps[index];
        let line = match &step.place {
            Some(place) => {
                format!("line {:<digits$}", line_ends.partition_point(|&end| end < place.start) + 1)
            }
            None => " ".repeat("line ".len() + digits),
        };
        let thread = match step.kind {
            _ if !has_threads => String::new(),
            StepKind::Start | StepKind::End => " ".repeat("main  ".len()),
            _ => format!("{:<4}  ", step.threads.running),
        };
        let sentence = sentence(step, marked.filter(|_| index == range.start));
        let top = step.stack.filter(|_| step.kind != StepKind::End).map(|it| &story.frames[it.0]);
        let stack = top
            .filter(|top| {
                top.place.is_some() && matches!(step.kind, StepKind::Call | StepKind::Jump)
            })
            .map(|top| {
                let more = if top.depth > 1 {
                    format!(" and {} more", top.depth - 1)
                } else {
                    String::new()
                };
                format!("   {CONTROL}for {}{more}{CONTROL:#}", visible(&top.work))
            });
        page.step(
            index,
            &format!("{FAINT}{line}{FAINT:#}  {thread}{sentence}{}", stack.unwrap_or_default()),
        );
        // A line end that only closes an earlier step's text is no line of its own.
        let output = story.output(index);
        let is_open = story
            .transcript
            .get(..step.printed - output.len())
            .is_some_and(|it| !it.is_empty() && !it.ends_with('\n'));
        page.output(output.strip_prefix('\n').filter(|_| is_open).unwrap_or(output));
    }
    page
}

fn sentence(step: &Step, marked: Option<Style>) -> String {
    let (prose, code) = marked.map_or((Style::new(), STRONG), |style| (style, style.bold()));
    let subject =
        (!step.code.is_empty()).then(|| format!("{code}{}{code:#}  ", visible(&step.code)));
    let pieces = step.says.iter().zip([prose, code].into_iter().cycle());
    subject
        .into_iter()
        .chain(pieces.map(|(text, it)| format!("{it}{}{it:#}", visible(text))))
        .collect()
}
