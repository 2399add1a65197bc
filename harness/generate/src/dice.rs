//! Random choices that come out the same on every machine.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};
use std::ops::RangeInclusive;

/// The source of every choice in one program. Each draw takes 64 bits, whatever the size of `usize`.
pub(super) struct Dice(ChaCha8Rng);

impl Dice {
    /// The dice for the program at `index` in the series of `seed`.
    pub fn new(seed: u64, index: u64) -> Self {
        let mut stream = ChaCha8Rng::seed_from_u64(seed);
        stream.set_stream(index);
        Self(stream)
    }

    /// A number from 0 to just below `bound`, which must not be 0.
    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    /// A number in a range that is not empty.
    pub fn within(&mut self, range: RangeInclusive<i64>) -> i64 {
        range.start() + (self.0.next_u64() % (range.end().abs_diff(*range.start()) + 1)) as i64
    }

    /// True this many times in a hundred.
    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    /// One of `items`, which must not be empty.
    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> &'a T {
        &items[self.below(items.len())]
    }

    /// Takes out one of `choices`, each as likely as its weight.
    pub fn take<T>(&mut self, choices: &mut Vec<(usize, T)>) -> Option<T> {
        let total: usize = choices.iter().map(|(weight, _)| weight).sum();
        let mut left = (total > 0).then(|| self.below(total))?;
        let place = choices.iter().position(|&(weight, _)| {
            let is_it = left < weight;
            left = left.saturating_sub(weight);
            is_it
        })?;
        Some(choices.swap_remove(place).1)
    }

    /// One of `choices`, each as likely as its weight.
    pub fn weighted<T>(&mut self, choices: impl IntoIterator<Item = (usize, T)>) -> Option<T> {
        self.take(&mut choices.into_iter().collect())
    }
}
