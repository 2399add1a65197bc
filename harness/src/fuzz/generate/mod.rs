//! The series of random programs that a seed stands for.
//!
//! Each family has a grammar of typing rules, in `../grammars`. A program that is written from
//! them is well scoped, and ends with a value unless a blunder was put in on purpose.

mod grammar;
mod notation;
mod types;
mod writer;

use super::dice::Dice;
use super::image::Sketch;
use super::sample::{Sample, Target};
use crate::case::settings::Settings;
use grammar::Grammar;
use konform_runtime::Collector;
use notation::Condition;
use std::num::NonZeroU32;
use strum::VariantArray;
use writer::Writer;

/// The most forms in a program, apart from those that read its variables at the end.
const LARGEST: u64 = 24;
/// The words of heap for a tail loop. One frame for each of its rounds would not fit.
const SMALL_HEAP: usize = 2048;
const SLICES: [u32; 10] = [1, 1, 2, 3, 4, 5, 7, 10, 16, 30];

/// What programs may do that not every right interpreter can be asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Liberties {
    /// Rest on a quirk, or on what real Schemes disagree about.
    pub quirks: bool,
    /// Loop many times and recurse deeply.
    pub long: bool,
    /// Limit the heap.
    pub small_heap: bool,
    /// Set the time slice.
    pub slices: bool,
}

impl Liberties {
    /// For konform's own interpreters.
    pub const ALL: Self = Self { quirks: true, long: true, small_heap: true, slices: true };
    /// For any right interpreter.
    pub const NONE: Self = Self { quirks: false, long: false, small_heap: false, slices: false };
}

/// An endless series of samples. Each depends only on the seed and its own index.
pub(crate) struct Series {
    pub target: Target,
    pub seed: u64,
    pub liberties: Liberties,
    /// Heap images have none.
    grammar: Option<Grammar>,
}

impl Series {
    pub fn new(target: Target, seed: u64, liberties: Liberties) -> Self {
        let grammar = target.language().map(|language| Grammar::new(language, liberties));
        Self { target, seed, liberties, grammar }
    }

    /// The sample at `index`. Early ones are small, since most mistakes show in small programs.
    pub fn sample(&self, index: u64) -> Sample {
        let mut dice = Dice::new(self.seed, index);
        let size = 3 + dice.below((4 + index / 8).min(LARGEST - 2) as usize);
        let mut sample =
            Sample { index, text: String::new(), settings: Settings::default(), is_long: false };
        let Some(grammar) = &self.grammar else {
            sample.text = Sketch::random(&mut dice, size.div_ceil(2)).to_string();
            sample.settings.gc = self.target.collector().or(Some(*dice.pick(Collector::VARIANTS)));
            return sample;
        };
        let (text, start) = Writer::new(grammar, &mut dice).program(size);
        let needs = |condition| start.conditions.contains(&(condition, true));
        sample.text = text;
        sample.is_long = needs(Condition::Long) || needs(Condition::SmallHeap);
        sample.settings.heap = needs(Condition::SmallHeap).then_some(SMALL_HEAP);
        if self.liberties.slices && self.has_timer() && dice.chance(85) {
            sample.settings.slice = NonZeroU32::new(*dice.pick(&SLICES));
        }
        sample
    }

    fn has_timer(&self) -> bool {
        let profile = self.target.language().and_then(|language| language.profile().eopl());
        profile.is_some_and(|profile| profile.is_concurrent())
    }
}
