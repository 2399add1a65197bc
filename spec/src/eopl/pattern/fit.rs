//! Runs a pattern as a little program, to find how many rounds its repetitions need.

use super::{Pattern, Piece, Sort};
use rustc_hash::FxHashSet;

/// One instruction of a pattern. Each goes on to the next unless it says otherwise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Token(String),
    Hole(Sort),
    /// A repetition starts.
    Enter,
    /// One of its rounds starts.
    Round,
    Leave,
    /// Goes to this place, or else to the next.
    Fork(usize),
    Jump(usize),
    End,
}

/// A token of a text, or a stretch of it that fills a hole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Symbol<'t> {
    Token(&'t str),
    Hole(Sort),
}

pub(super) fn compile(pieces: &[Piece]) -> Vec<Step> {
    let mut steps = Vec::new();
    add(&mut steps, pieces);
    steps.push(Step::End);
    steps
}

fn add(steps: &mut Vec<Step>, pieces: &[Piece]) {
    for piece in pieces {
        match piece {
            Piece::Token { text, .. } => steps.push(Step::Token(text.clone())),
            Piece::Hole(hole) => steps.push(Step::Hole(hole.sort)),
            Piece::Break => {}
            Piece::Repeat(repeat) => {
                let mut exits = Vec::new();
                let mut exit = |steps: &mut Vec<Step>| {
                    exits.push(steps.len());
                    steps.push(Step::Fork(0));
                };
                steps.push(Step::Enter);
                if repeat.is_optional {
                    exit(steps);
                }
                let round = steps.len();
                steps.push(Step::Round);
                add(steps, &repeat.body);
                if repeat.is_many {
                    exit(steps);
                    steps.extend(repeat.separator.clone().map(Step::Token));
                    steps.push(Step::Jump(round));
                }
                for place in exits {
                    steps[place] = Step::Fork(steps.len());
                }
                steps.push(Step::Leave);
            }
        }
    }
}

impl Pattern {
    /// The counts with which it has holes for parts of these sorts, and as few tokens as it can.
    pub fn fit(&self, sorts: impl IntoIterator<Item = Sort>) -> Option<Vec<usize>> {
        self.search(&Vec::from_iter(sorts.into_iter().map(Symbol::Hole)), false)
    }

    /// The counts with which it gives this text.
    pub fn counts_in(&self, text: &[Symbol]) -> Option<Vec<usize>> {
        self.search(text, true)
    }

    /// No step is tried twice at one symbol, so the time is linear in the length of `text`.
    fn search(&self, text: &[Symbol], has_tokens: bool) -> Option<Vec<usize>> {
        let mut is_tried = vec![false; self.steps.len() * (text.len() + 1)];
        let (mut choices, mut trail) = (vec![(0, 0, 0)], Vec::new());
        while let Some((mut place, mut at, length)) = choices.pop() {
            trail.truncate(length);
            while !std::mem::replace(&mut is_tried[at * self.steps.len() + place], true) {
                let step = &self.steps[place];
                place += 1;
                match (step, text.get(at)) {
                    (Step::Token(_), _) if !has_tokens => {}
                    (Step::Token(own), Some(Symbol::Token(found))) if own == found => at += 1,
                    (Step::Hole(own), Some(Symbol::Hole(found))) if own == found => at += 1,
                    (Step::Hole(Sort::Expr), Some(Symbol::Hole(Sort::Number))) if !has_tokens => {
                        at += 1;
                    }
                    (Step::Enter | Step::Round | Step::Leave, _) => trail.push(step),
                    (&Step::Fork(exit), _) => {
                        choices.push((place, at, trail.len()));
                        place = exit;
                    }
                    (&Step::Jump(round), _) => place = round,
                    (Step::End, None) => return Some(counts(&trail)),
                    _ => break,
                }
            }
        }
        None
    }

    /// The tokens, holes and ends that can be reached from `place`, once for each way there.
    pub fn next_steps(&self, place: usize) -> Vec<usize> {
        let (mut found, mut pending) = (Vec::new(), vec![place]);
        while let Some(place) = pending.pop() {
            match self.steps[place] {
                Step::Token(_) | Step::Hole(_) | Step::End => found.push(place),
                Step::Enter | Step::Round | Step::Leave => pending.push(place + 1),
                Step::Fork(exit) => pending.extend([exit, place + 1]),
                Step::Jump(round) => pending.push(round),
            }
        }
        found
    }

    /// Whether one text can be divided among its holes in two ways. Two walks go along it in step.
    pub fn is_ambiguous(&self) -> bool {
        let next: Vec<_> = (0..self.steps.len()).map(|place| self.next_steps(place)).collect();
        let (mut seen, mut pending) = (FxHashSet::default(), vec![(0, 0, false)]);
        while let Some((one, other, have_parted)) = pending.pop() {
            for (way, &first) in next[one].iter().enumerate() {
                for (other_way, &second) in next[other].iter().enumerate() {
                    let have_parted = have_parted || way != other_way;
                    match &self.steps[first] {
                        step if *step != self.steps[second] => {}
                        Step::End if have_parted => return true,
                        Step::End => {}
                        _ if seen.insert((first, second, have_parted)) => {
                            pending.push((first + 1, second + 1, have_parted));
                        }
                        _ => {}
                    }
                }
            }
        }
        false
    }
}

fn counts(trail: &[&Step]) -> Vec<usize> {
    let (mut counts, mut open) = (Vec::new(), Vec::new());
    for step in trail {
        match (step, open.last()) {
            (Step::Enter, _) => {
                open.push(counts.len());
                counts.push(0);
            }
            (Step::Round, Some(&place)) => counts[place] += 1,
            _ => _ = open.pop(),
        }
    }
    counts
}
