//! A schedule: which thread to run at each choice, and how that is written.

use super::ThreadId;
use std::fmt;
use std::num::NonZeroU64;
use std::str::FromStr;

/// The thread to run wherever more than one could, in place of time slices and turns.
///
/// `0:3,2,1.0:2` gives thread 0 three turns, thread 2 one, and two to the first operand of the group
/// that thread 1 owns. Each number before a colon answers one choice.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Schedule(Vec<Stretch>);

/// Consecutive turns of one thread.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Stretch {
    /// The choices that lead to the thread, from the outermost group inward.
    path: Box<[ThreadId]>,
    turns: u64,
}

impl Schedule {
    /// Adds turns for the thread that these choices lead to.
    pub(crate) fn push(&mut self, path: &[ThreadId], turns: u64) {
        match self.0.last_mut() {
            _ if path.is_empty() => {}
            Some(last) if *last.path == *path => last.turns += turns,
            _ => self.0.push(Stretch { path: path.into(), turns }),
        }
    }

    /// Adds the turns of `later`.
    pub fn append(&mut self, later: &Schedule) {
        later.0.iter().for_each(|stretch| self.push(&stretch.path, stretch.turns));
    }

    /// Roughly how much memory it takes.
    pub fn bytes(&self) -> usize {
        self.0.iter().map(|stretch| 2 * size_of::<Stretch>() + size_of_val(&*stretch.path)).sum()
    }

    /// The answer to each choice, with the number of the item that gives it, counting from 1.
    pub(crate) fn choices(&self) -> impl Iterator<Item = (usize, ThreadId)> {
        (1..).zip(&self.0).flat_map(|(item, Stretch { path, turns })| {
            (0..*turns).flat_map(move |_| path.iter().map(move |&thread| (item, thread)))
        })
    }
}

/// Why a schedule cannot be read or followed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum ScheduleError {
    #[error(
        "item {item} of the schedule is `{}`; write THREAD or THREAD:TURNS with commas between, \
         such as 0:3,2,1.0:2",
        text.escape_debug()
    )]
    Malformed { item: usize, text: String },
    #[error(
        "item {item} of the schedule names thread {thread}, which is not ready then; \
         the choice is between {}",
        list(ready)
    )]
    NotReady { item: usize, thread: ThreadId, ready: Vec<ThreadId> },
    #[error("the program ended with no choice left for item {item} of the schedule")]
    TooLong { item: usize },
}

fn list(threads: &[ThreadId]) -> String {
    const SHOWN: usize = 10;
    let mut threads = threads.to_vec();
    threads.sort();
    let mut names: Vec<String> = threads.iter().take(SHOWN).map(ThreadId::to_string).collect();
    names.extend((threads.len() > SHOWN).then(|| format!("{} more", threads.len() - SHOWN)));
    let last = names.pop().unwrap_or_default();
    format!("{} and {last}", names.join(", "))
}

impl FromStr for Schedule {
    type Err = ScheduleError;

    fn from_str(text: &str) -> Result<Self, ScheduleError> {
        let items = text.split(|c: char| c == ',' || c.is_whitespace()).filter(|it| !it.is_empty());
        let read = |(item, text): (usize, &str)| {
            let shown = || text.chars().take(40).collect();
            Stretch::parse(text).ok_or_else(|| ScheduleError::Malformed { item, text: shown() })
        };
        (1..).zip(items).map(read).collect::<Result<_, _>>().map(Schedule)
    }
}

impl Stretch {
    fn parse(text: &str) -> Option<Stretch> {
        let (path, turns) = text.split_once(':').unwrap_or((text, "1"));
        Some(Stretch {
            path: path.split('.').map(|id| id.parse().ok().map(ThreadId)).collect::<Option<_>>()?,
            turns: turns.parse::<NonZeroU64>().ok()?.get(),
        })
    }
}

impl fmt::Display for Schedule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, Stretch { path, turns }) in self.0.iter().enumerate() {
            let path: Vec<String> = path.iter().map(ThreadId::to_string).collect();
            write!(f, "{}{}", if position == 0 { "" } else { "," }, path.join("."))?;
            if *turns > 1 {
                write!(f, ":{turns}")?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_schedule_reads_as_its_choices_and_prints_as_it_was_written() {
        let schedule: Schedule = "0:2, 3\n1.0:2".parse().unwrap();
        let choices: Vec<_> = schedule.choices().map(|(item, thread)| (item, thread.0)).collect();
        assert_eq!(choices, [(1, 0), (1, 0), (2, 3), (3, 1), (3, 0), (3, 1), (3, 0)]);
        assert_eq!(schedule.to_string(), "0:2,3,1.0:2");
    }

    #[test]
    fn a_malformed_item_is_named() {
        for text in ["a", "1:0", "1:", ":2", "1..2", "-1", "1:2:3", "99999999999999999999"] {
            let error = format!("0,{text}").parse::<Schedule>().unwrap_err();
            assert_eq!(error, ScheduleError::Malformed { item: 2, text: text.into() });
        }
    }
}
