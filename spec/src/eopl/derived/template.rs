//! Writes out what a derived form means, for given counts of its repetitions.
//!
//! The result is text in which `<e#2>` stands for the third part of the form. So a repetition may
//! hold any stretch of tokens, such as `{ let <x> = <e> in }*`, and need not be an expression.

use super::Derived;
use crate::eopl::pattern::{Event, Piece, Repeat, holes};
use rustc_hash::FxHashMap;
use std::fmt::Write;

/// The place among its form's parts of the one that `word` stands for.
pub(super) fn part_named(word: &str) -> Option<usize> {
    word.strip_prefix('<')?.strip_suffix('>')?.rsplit_once('#')?.1.parse().ok()
}

/// A message about that text, with its holes as the profile writes them.
pub(super) fn as_written(message: &str) -> String {
    let mut stretches = message.split('#');
    let first = stretches.next().unwrap_or_default().to_owned();
    stretches.fold(first, |text, next| {
        match next.trim_start_matches(|it: char| it.is_ascii_digit()) {
            rest if rest.starts_with('>') => text + rest,
            _ => text + "#" + next,
        }
    })
}

/// The text of the meaning of `form`, and how many pieces that has, unless they exceed `room`.
pub(super) fn write(
    form: &Derived,
    counts: &[usize],
    room: usize,
) -> Result<(String, usize), String> {
    let mut writer = Writer { room, ..Writer::default() };
    find_homes(&form.pattern.pieces, &[], &mut writer.homes);
    let mut rounds = Vec::new();
    form.pattern.unroll(counts, &mut |event| match event {
        Event::Enter(repeat, count) => _ = writer.counts.insert((repeat.id, rounds.clone()), count),
        Event::Round(round) => rounds.push(round),
        Event::EndOfRound => _ = rounds.pop(),
        Event::Hole(hole) => {
            _ = writer.parts.insert((&hole.name, rounds.clone()), writer.parts.len())
        }
        _ => {}
    });
    if let Some(hole) = holes(&form.template).find(|it| !writer.homes.contains_key(&*it.name)) {
        let known: Vec<_> = form.pattern.holes().map(|it| format!("`<{}>`", it.name)).collect();
        let known = if known.is_empty() { "none".into() } else { known.join(", ") };
        return Err(format!("`syntax` has no hole `<{}>`; it has {known}", hole.name));
    }
    writer.pieces(&form.template, &mut rounds)?;
    Ok((writer.text, writer.length))
}

#[derive(Default)]
struct Writer<'f> {
    /// The repetitions of the pattern around each hole, outermost first.
    homes: FxHashMap<&'f str, Vec<usize>>,
    /// How many rounds a repetition has, in given rounds of those around it.
    counts: FxHashMap<(usize, Vec<usize>), usize>,
    /// The place of the part that fills a hole, in given rounds.
    parts: FxHashMap<(&'f str, Vec<usize>), usize>,
    text: String,
    length: usize,
    room: usize,
}

fn find_homes<'f>(
    pieces: &'f [Piece],
    around: &[usize],
    homes: &mut FxHashMap<&'f str, Vec<usize>>,
) {
    for piece in pieces {
        match piece {
            Piece::Hole(hole) => _ = homes.insert(&hole.name, around.to_vec()),
            Piece::Repeat(it) => find_homes(&it.body, &[around, &[it.id]].concat(), homes),
            _ => {}
        }
    }
}

impl<'f> Writer<'f> {
    fn pieces(&mut self, pieces: &'f [Piece], rounds: &mut Vec<usize>) -> Result<(), String> {
        for piece in pieces {
            self.length += 1;
            match piece {
                _ if self.length > self.room => return Ok(()),
                Piece::Token { text, .. } => _ = write!(self.text, "{text} "),
                Piece::Break => {}
                Piece::Hole(hole) => {
                    let name = hole.name.as_str();
                    let own = rounds.get(..self.homes[name].len()).map(<[usize]>::to_vec);
                    let part =
                        own.and_then(|own| self.parts.get(&(name, own))).ok_or_else(|| {
                            format!(
                                "`<{name}>` is repeated in `syntax`, so put it in `{{ … }}*` here"
                            )
                        })?;
                    _ = write!(self.text, "<{name}#{part}> ");
                }
                Piece::Repeat(repeat) => {
                    for round in 0..self.count(repeat, rounds)? {
                        if let Some(separator) = repeat.separator.as_ref().filter(|_| round > 0) {
                            _ = write!(self.text, "{separator} ");
                        }
                        rounds.push(round);
                        self.pieces(&repeat.body, rounds)?;
                        rounds.pop();
                    }
                }
            }
        }
        Ok(())
    }

    /// A repetition of the meaning has as many rounds as the holes in it.
    fn count(&self, repeat: &Repeat, rounds: &[usize]) -> Result<usize, String> {
        let mut counts = holes(&repeat.body).filter_map(|hole| {
            let &home = self.homes[&*hole.name].get(rounds.len())?;
            Some((&hole.name, self.counts.get(&(home, rounds.to_vec())).copied().unwrap_or(0)))
        });
        let (first, count) =
            counts.next().ok_or("a repetition here needs a hole that is repeated in `syntax`")?;
        match counts.find(|&(_, other)| other != count) {
            Some((second, _)) => Err(format!(
                "`<{first}>` and `<{second}>` are not repeated together in `syntax`, so they \
                 cannot be here"
            )),
            None => Ok(count),
        }
    }
}
