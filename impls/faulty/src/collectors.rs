//! The three collectors of a heap image, written plainly, each with its mistakes.

use crate::catalogue::Mistakes;
use crate::{Answer, Mistake::*};
use konform_runtime::Collector;
use konform_spec::diagnostic::ErrorKind;
use konform_spec::image::{FieldKind, Image};
use konform_spec::observation::LimitKind;
use konform_spec::transcript::Line;
use std::collections::BTreeSet;
use std::fmt::Display;

/// How many times marking may visit each word before it is taken to go round for ever.
const VISITS_PER_WORD: usize = 1000;

/// Collects an image, making these mistakes.
pub fn run(image: Option<&Image>, collector: Collector, mistakes: Mistakes) -> Answer {
    let Some(image) = image else {
        let transcript = vec![Line::error(ErrorKind::Syntax)];
        return Answer { transcript, has_error: true, ..Answer::default() };
    };
    let exercise = Exercise { image, mistakes };
    let lines = match collector {
        Collector::Copying => exercise.copy(),
        Collector::MarkSweep => exercise.mark_and_sweep(),
        Collector::Refcount => exercise.count(),
    };
    let limit = lines.as_ref().err().copied();
    let transcript = match lines {
        Ok(lines) => lines.into_iter().map(Line::Printed).collect(),
        Err(limit) => vec![Line::Limit(limit)],
    };
    Answer { transcript, limit, ..Answer::default() }
}

struct Exercise<'a> {
    image: &'a Image,
    mistakes: Mistakes,
}

struct Spaces {
    from: Vec<i64>,
    to: Vec<i64>,
}

type Lines = Result<Vec<String>, LimitKind>;

impl Exercise<'_> {
    fn copy(&self) -> Lines {
        let mut spaces = Spaces { from: self.image.memory().to_vec(), to: Vec::new() };
        let mut registers = self.image.registers().to_vec();
        for register in &mut registers[..self.roots().len()] {
            let free = spaces.to.len();
            let copy = self.forward(&mut spaces, *register)?;
            if self.mistakes.contains(CopiesDepthFirst) {
                self.descend(&mut spaces, free)?;
            }
            if !self.mistakes.contains(RootsNotUpdated) {
                *register = copy as i64;
            }
        }
        if !self.mistakes.contains(CopiesDepthFirst) {
            self.scan(&mut spaces)?;
        }
        spaces.to.resize(spaces.from.len(), 0);
        Ok(vec![line("registers", registers), line("to", spaces.to), line("from", spaces.from)])
    }

    fn scan(&self, spaces: &mut Spaces) -> Result<(), LimitKind> {
        let end = if self.mistakes.contains(ScanStopsEarly) { spaces.to.len() } else { usize::MAX };
        let mut scan = 0;
        while scan < spaces.to.len().min(end) {
            for field in self.pointers(&spaces.to, scan) {
                spaces.to[field] = self.forward(spaces, spaces.to[field])? as i64;
            }
            scan += self.size(spaces.to[scan]);
        }
        Ok(())
    }

    /// Forwards the fields of the copy at `newest`, if there is one, and those of each further copy
    /// before the next field.
    fn descend(&self, spaces: &mut Spaces, mut newest: usize) -> Result<(), LimitKind> {
        let mut fields = Vec::new();
        loop {
            if newest < spaces.to.len() {
                fields.extend(self.pointers(&spaces.to, newest).into_iter().rev());
            }
            let Some(field) = fields.pop() else { return Ok(()) };
            newest = spaces.to.len();
            spaces.to[field] = self.forward(spaces, spaces.to[field])? as i64;
        }
    }

    /// The address in to-space of the record at `pointer`, which is copied unless it has been.
    fn forward(&self, Spaces { from, to }: &mut Spaces, pointer: i64) -> Result<usize, LimitKind> {
        let (at, copy) = (pointer as usize, to.len());
        if from[at] == self.image.forward() {
            return Ok(from[at + 1] as usize);
        }
        to.extend(&from[at..at + self.size(from[at])]);
        if !self.mistakes.contains(MissingForwardingAddress) {
            (from[at], from[at + 1]) = (self.image.forward(), copy as i64);
        }
        if to.len() > from.len() { Err(LimitKind::Heap) } else { Ok(copy) }
    }

    fn mark_and_sweep(&self) -> Lines {
        let live = self.mark()?;
        let freed = self.image.records().iter().filter(|at| !live.contains(at));
        Ok(vec![line("live", &live), line("freed", freed)])
    }

    fn mark(&self) -> Result<BTreeSet<usize>, LimitKind> {
        let mut grey: Vec<usize> = self.roots().iter().map(|&root| root as usize).collect();
        let mut marked: BTreeSet<usize> = grey.iter().copied().collect();
        for _ in 0..=(self.image.memory().len() + grey.len()) * VISITS_PER_WORD {
            let Some(record) = grey.pop() else { return Ok(marked) };
            for child in self.children(record) {
                let is_due = marked.insert(child) || self.mistakes.contains(MarksAgain);
                if is_due && !self.mistakes.contains(MarksOneLevel) {
                    grey.push(child);
                }
            }
        }
        Err(LimitKind::Steps)
    }

    fn count(&self) -> Lines {
        let records = self.image.records();
        let roots = if self.mistakes.contains(RootsNotCounted) { &[] } else { self.roots() };
        let mut counts = vec![0; self.image.memory().len()];
        let fields = records.iter().flat_map(|&record| self.children(record));
        roots.iter().map(|&root| root as usize).chain(fields).for_each(|at| counts[at] += 1);

        let mut dying: Vec<usize> = records.iter().copied().filter(|&at| counts[at] == 0).collect();
        let mut freed: BTreeSet<usize> = dying.iter().copied().collect();
        while let Some(record) = dying.pop()
            && !self.mistakes.contains(FreeingDoesNotCascade)
        {
            for child in self.children(record) {
                counts[child] -= 1;
                let is_dead = counts[child] == 0 || self.mistakes.contains(FreedAtFirstRelease);
                if is_dead && freed.insert(child) {
                    dying.push(child);
                }
            }
        }
        let reachable = self.mark()?;
        let kept = records.iter().filter(|at| !freed.contains(at));
        let (live, leaked): (Vec<usize>, Vec<usize>) = kept.partition(|at| reachable.contains(at));
        Ok(vec![line("live", live), line("freed", freed), line("leaked", leaked)])
    }

    fn roots(&self) -> &[i64] {
        let all = self.image.registers();
        &all[..all.len().saturating_sub(self.mistakes.contains(MissedRoot).into())]
    }

    fn size(&self, tag: i64) -> usize {
        1 + self.image.fields(tag).len()
    }

    /// The addresses of the fields that are taken as pointers, in the record at `record`.
    fn pointers(&self, memory: &[i64], record: usize) -> Vec<usize> {
        let fields = self.image.fields(memory[record]);
        let count = fields.len() - usize::from(self.mistakes.contains(MissedLastField));
        let is_address = |word| {
            usize::try_from(word).is_ok_and(|at| self.image.records().binary_search(&at).is_ok())
        };
        let is_pointer = |&(at, kind): &(usize, &FieldKind)| {
            *kind == FieldKind::Pointer
                || (self.mistakes.contains(IntegersFollowed) && is_address(memory[at]))
        };
        (record + 1..).zip(&fields[..count]).filter(is_pointer).map(|(at, _)| at).collect()
    }

    fn children(&self, record: usize) -> impl Iterator<Item = usize> {
        let memory = self.image.memory();
        self.pointers(memory, record).into_iter().map(|field| memory[field] as usize)
    }
}

fn line(label: &str, numbers: impl IntoIterator<Item: Display>) -> String {
    numbers.into_iter().fold(label.to_owned(), |line, number| line + " " + &number.to_string())
}
