//! The series of random programs that a seed stands for.

use crate::dice::Dice;
use crate::grammar::Grammar;
use crate::image::Sketch;
use crate::notation::Condition;
use crate::settings::{Liberties, Version};
use crate::writer::Writer;
use konform_spec::collector::Collector;
use konform_spec::language::Language;
use konform_spec::scheme;
use std::num::NonZeroU32;
use strum::VariantArray;

/// The most forms in a program, apart from those that read its variables at the end.
const LARGEST: u64 = 24;
/// The words of heap for a tail loop. One frame for each of its rounds would not fit.
const SMALL_HEAP: usize = 2048;
/// A dialect can say each rule that it has, but now and then not what they make together.
const ATTEMPTS: usize = 100;
const SLICES: [u32; 10] = [1, 1, 2, 3, 4, 5, 7, 10, 16, 30];

/// An endless series of drafts. Each depends only on the seed and its own index.
pub struct Generator {
    seed: u64,
    /// Heap images have none.
    grammar: Option<Grammar>,
    sets_slices: bool,
    subset: Option<scheme::Profile>,
}

/// A program or a heap image, with how it is meant to be run.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub text: String,
    pub slice: Option<NonZeroU32>,
    /// In words.
    pub heap: Option<usize>,
    /// The collector that a heap image is for.
    pub collector: Option<Collector>,
    /// Whether it is meant to take many steps.
    pub is_long: bool,
}

impl Generator {
    /// For programs of `language`, or with none for heap images.
    pub fn new(
        language: Option<&Language>,
        seed: u64,
        liberties: Liberties,
        version: Version,
    ) -> Self {
        let profile = language.and_then(|language| language.profile().eopl());
        Self {
            seed,
            grammar: language.map(|language| Grammar::new(language, liberties, version)),
            subset: language.and_then(|it| it.profile().scheme_subset()).cloned(),
            sets_slices: liberties.slices && profile.is_some_and(|it| it.is_concurrent()),
        }
    }

    /// The draft at `index`. Early ones are small, since most mistakes show in small programs.
    pub fn draft(&self, index: u64) -> Draft {
        let mut dice = Dice::new(self.seed, index);
        let size = 3 + dice.below((4 + index / 8).min(LARGEST - 2) as usize);
        let Some(grammar) = &self.grammar else {
            let text = Sketch::random(&mut dice, size.div_ceil(2)).to_string();
            let collector = Some(*dice.pick(Collector::VARIANTS));
            return Draft { text, collector, ..Draft::default() };
        };
        let attempts = (0..ATTEMPTS).find_map(|_| {
            let (text, start) = Writer::new(grammar, &mut dice).program(size);
            Some((self.translated(grammar, text)?, start.conditions.clone()))
        });
        let Some((text, conditions)) = attempts else {
            let least = self.translated(grammar, "0".to_owned());
            return Draft { text: least.unwrap_or_default(), ..Draft::default() };
        };
        let needs = |condition| conditions.contains(&(condition, true));
        let (is_long, has_small_heap) = (needs(Condition::Long), needs(Condition::SmallHeap));
        let has_slice = self.sets_slices && dice.chance(85);
        Draft {
            text,
            slice: has_slice.then(|| *dice.pick(&SLICES)).and_then(NonZeroU32::new),
            heap: has_small_heap.then_some(SMALL_HEAP),
            collector: None,
            is_long: is_long || has_small_heap,
        }
    }

    /// What the rules have written, as the language says it.
    fn translated(&self, grammar: &Grammar, text: String) -> Option<String> {
        match (&grammar.dialect, &self.subset) {
            (Some(dialect), _) => dialect.translate(&text),
            (_, Some(subset)) => scheme::translate(subset, &text, &[]),
            _ => Some(text),
        }
    }
}
