//! The collection of a heap image, with the heap after each step.

use super::trace::Page;
use super::{FAINT, STRONG};
use anstyle::Style;
use konform_spec::show::shortened;
use konform_spec::trace::{Board, CollectionTrace, Colour, Content, Drawn, Space};

/// The whole of a collection. A row of records is cut at three times `width` characters.
pub fn render(trace: &CollectionTrace, width: usize) -> String {
    let (mut page, mut board) = (Page::new(trace.steps.len()), trace.start.clone());
    draw(&mut page, &board, 3 * width);
    for (index, step) in trace.steps.iter().enumerate() {
        step.changes.iter().for_each(|change| board.apply(change));
        page.step(
            index,
            &format!("{STRONG}{}{STRONG:#}  {FAINT}{}{FAINT:#}", step.caption, step.rule),
        );
        draw(&mut page, &board, 3 * width);
    }
    match trace.is_cut {
        true => page.cut(trace.steps.len()),
        false => page.output(&trace.transcript.join("\n")),
    }
    page.text
}

fn draw(page: &mut Page, board: &Board, room: usize) {
    let mut row = |name: &str, text: String| {
        page.aside(Style::new(), format!("  {name:9}  {}", shortened(text, room)).trim_end());
    };
    let space = |space| {
        let records = board.records(space).iter().take(room);
        records.map(|it| record(it, room)).collect::<Vec<_>>().join("  ")
    };
    row("registers", words(&board.registers, room));
    if board.to.is_none() {
        return row("heap", space(Space::From));
    }
    row("from", space(Space::From));
    row("to", space(Space::To));
    row("", format!("scan {}, free {}", board.scan, board.free()));
}

fn record(record: &Drawn, room: usize) -> String {
    let count = record.count.map(|count| format!("×{count}")).unwrap_or_default();
    let colour = match record.colour {
        Colour::White | Colour::Forwarded => String::new(),
        colour => format!(" {colour}"),
    };
    format!("{}:[{}]{count}{colour}", record.at, words(&record.words, room))
}

/// A pointer has an arrow: a double one if it points into to-space.
fn words(words: &[Content], room: usize) -> String {
    let word = |&(word, space): &Content| match space {
        None => word.to_string(),
        Some(Space::From) => format!("→{word}"),
        Some(Space::To) => format!("⇒{word}"),
    };
    words.iter().take(room).map(word).collect::<Vec<_>>().join(" ")
}
