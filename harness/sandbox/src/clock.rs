//! The time that counts against a run: what it would have taken with the machine to itself.
//!
//! At each look the run is charged for the processor time that it has used since the last, and for
//! the whole interval if it is asleep. So waiting for a processor is free, and sleeping is not.

use std::time::Duration;

/// What a run's processes are doing, and have done.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Usage {
    /// Of all its processes since they started, the dead included.
    pub processor_time: Duration,
    /// How many threads have a processor, or are waiting for one.
    pub runnable: u32,
    pub threads: u64,
    /// In use, and not just reserved.
    pub memory_bytes: u64,
}

/// How a run has come to the end of its time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Expiry {
    /// With a processor whenever it wanted one.
    Fairly,
    /// After much waiting. A crowded processor is also a slower one.
    UnderLoad,
    /// It has waited so long for its time that konform gives up.
    Starved,
}

/// The most threads of one run that are taken to work side by side. More get it no more time.
const PROCESSORS: u32 = 4;
/// Of a longer gap between two looks, konform was itself not running, and knows nothing.
const LONGEST_GAP: Duration = Duration::from_millis(150);
/// A run is starved after this many times its limit, and [`GRACE`].
const PATIENCE: u32 = 50;
const GRACE: Duration = Duration::from_secs(10);

/// The time charged to one run. The first look starts it.
pub(super) struct Clock {
    limit: Duration,
    charged: Duration,
    /// By the clock on the wall.
    elapsed: Duration,
    /// The part of that in which konform was looking.
    watched: Duration,
    processor_time: Option<Duration>,
}

impl Clock {
    pub fn new(limit: Duration) -> Clock {
        let zero = Duration::ZERO;
        Clock { limit, charged: zero, elapsed: zero, watched: zero, processor_time: None }
    }

    /// How long to leave between looks.
    pub fn period(&self) -> Duration {
        (self.limit / 20).clamp(Duration::from_millis(5), Duration::from_millis(50))
    }

    /// Takes in a look, made `gap` after the last one.
    pub fn advance(&mut self, gap: Duration, usage: &Usage) -> Option<Expiry> {
        // A look may miss a process that is just ending, so the total can seem to fall.
        let total = usage.processor_time.max(self.processor_time.unwrap_or_default());
        let worked = total - self.processor_time.replace(total)?;
        let seen = gap.min(LONGEST_GAP);
        let slept = if usage.runnable == 0 { seen } else { Duration::ZERO };
        self.elapsed += gap;
        self.watched += seen;
        self.charged += worked / usage.runnable.clamp(1, PROCESSORS) + slept;
        if self.charged.min(self.elapsed) >= self.limit {
            let waited = self.elapsed.saturating_sub(self.charged);
            return Some(if waited > self.limit / 4 { Expiry::UnderLoad } else { Expiry::Fairly });
        }
        let patience = self.limit.saturating_mul(PATIENCE).saturating_add(GRACE);
        (self.watched > patience).then_some(Expiry::Starved)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// After how many milliseconds a limit of a second is met, by a run that is looked at every
    /// `gap` and has each time worked for `work` more.
    fn expiry(gap: u64, work: u64, runnable: u32) -> (u64, Expiry) {
        let mut clock = Clock::new(Duration::from_secs(1));
        let look = |looks| {
            let processor_time = Duration::from_millis(7000 + looks * work);
            let usage = Usage { processor_time, runnable, ..Usage::default() };
            Some((looks * gap, clock.advance(Duration::from_millis(gap), &usage)?))
        };
        (0..).find_map(look).unwrap()
    }

    #[test]
    fn on_an_idle_machine_it_keeps_the_time_of_the_wall() {
        for (work, runnable) in [(50, 1), (0, 0), (100, 2), (400, 8)] {
            assert_eq!(expiry(50, work, runnable), (1000, Expiry::Fairly));
        }
    }

    #[test]
    fn waiting_for_a_processor_is_free() {
        assert_eq!(expiry(50, 5, 1), (10_000, Expiry::UnderLoad));
        assert_eq!(expiry(50, 10, 2), (10_000, Expiry::UnderLoad));
    }

    #[test]
    fn a_crowd_of_its_own_threads_buys_a_run_little() {
        assert_eq!(expiry(50, 50, 100), (4000, Expiry::UnderLoad));
    }

    #[test]
    fn a_run_that_never_gets_a_processor_is_given_up() {
        assert_eq!(expiry(50, 0, 1), (60_050, Expiry::Starved));
    }

    #[test]
    fn a_machine_that_was_suspended_costs_a_run_nothing_much() {
        let mut clock = Clock::new(Duration::from_secs(1));
        for gap in [0, 3600, 0] {
            assert_eq!(clock.advance(Duration::from_secs(gap), &Usage::default()), None);
        }
    }
}
