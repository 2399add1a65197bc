//! What a watcher saw of one run: how often each place was reached, and who called whom.

use crate::code::{Description, Place};
use serde::Deserialize;
use std::collections::BTreeMap;

/// One run.
#[derive(Default)]
pub struct Sight {
    pub counts: BTreeMap<Place, Count>,
    /// The calls of the watched procedures and their callers, and those that drivers made. Each
    /// comes after its caller, also if it is a tail call.
    pub calls: Vec<Call>,
    pub jumps: Vec<Jump>,
    /// Whether it was cut short.
    pub stopped: bool,
}

#[derive(Clone, Copy, Default)]
pub struct Count {
    pub reached: i64,
    /// For a procedure inside another: how many closures were made of it.
    pub made: i64,
    /// The most closures that there were at one time beyond the number of calls so far.
    pub unused: i64,
}

/// One call of a procedure.
#[derive(Clone, Copy)]
pub struct Call {
    /// The position of the call in whose body this one was made.
    pub caller: Option<usize>,
    /// Where it was made: a site, or the caller's procedure if the text shows no call.
    pub from: Option<Place>,
    pub procedure: Place,
    pub waits: Waits,
}

/// What has work left when a call returns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Waits {
    Nobody,
    Caller,
    /// A procedure of the host's, such as `map`, through which the call was made.
    Library,
}

/// A use of the host's own control that left the evaluator.
#[derive(Clone, Copy, Deserialize)]
pub struct Jump {
    pub site: Place,
    pub by: Means,
    /// How many calls of watched procedures came before it.
    pub at: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Means {
    Exception,
    Continuation,
}

/// A report as a watcher writes it.
#[derive(Deserialize)]
struct Report {
    code: Vec<Description>,
    counts: Vec<(Place, u32, u32, u32)>,
    /// The caller, counted from 1; the site; the procedure; what waits.
    calls: Vec<(usize, Option<Place>, Place, u8)>,
    jumps: Vec<Jump>,
    #[serde(default)]
    stopped: bool,
}

impl Sight {
    /// Reads a report, which also describes the text that is new to the watcher. It comes from the
    /// submission's process, so nothing in it is taken on trust.
    pub fn read(json: &str) -> Option<(Sight, Vec<Description>)> {
        let Report { code, counts, calls: written, jumps, stopped } =
            serde_json::from_str(json).ok()?;
        let mut calls: Vec<Call> = Vec::new();
        for (caller, site, procedure, waits) in written {
            let caller = caller.checked_sub(1);
            let from = match caller {
                Some(caller) => Some(site.unwrap_or(calls.get(caller)?.procedure)),
                None => None,
            };
            let waits = *[Waits::Nobody, Waits::Caller, Waits::Library].get(usize::from(waits))?;
            calls.push(Call { caller, from, procedure, waits });
        }
        let counts = counts.into_iter().map(|(place, reached, made, unused)| {
            (place, Count { reached: reached.into(), made: made.into(), unused: unused.into() })
        });
        Some((Sight { counts: counts.collect(), calls, jumps, stopped }, code))
    }

    pub fn count(&self, place: Place) -> Count {
        self.counts.get(&place).copied().unwrap_or_default()
    }

    /// A call, its caller, and so on outwards.
    pub fn chain(&self, from: usize) -> impl Iterator<Item = &Call> {
        let caller = |call: &&Call| Some(&self.calls[call.caller?]);
        std::iter::successors(self.calls.get(from), caller)
    }

    /// For each call, how many of it and its callers are `counted`. This is the depth of the stack
    /// as it would be on a host with no tail calls.
    pub fn depths(&self, counted: impl Fn(usize, &Call) -> bool) -> Vec<i64> {
        let mut depths = Vec::with_capacity(self.calls.len());
        for (at, call) in self.calls.iter().enumerate() {
            let above: i64 = call.caller.map_or(0, |caller| depths[caller]);
            depths.push(above + i64::from(counted(at, call)));
        }
        depths
    }

    /// For each call, how many of it and the calls beneath it are `counted`.
    pub fn sizes(&self, counted: impl Fn(&Call) -> bool) -> Vec<i64> {
        let mut sizes: Vec<i64> = self.calls.iter().map(|call| counted(call).into()).collect();
        for (at, call) in self.calls.iter().enumerate().rev() {
            if let Some(caller) = call.caller {
                sizes[caller] += sizes[at];
            }
        }
        sizes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn calls(text: &str) -> Option<Sight> {
        let json = format!(r#"{{"code":[],"counts":[],"jumps":[],"calls":{text}}}"#);
        Sight::read(&json).map(|(sight, _)| sight)
    }

    #[test]
    fn depths_run_down_and_sizes_up() {
        let sight = calls("[[0,null,1,0],[1,9,2,1],[2,9,2,0],[1,null,2,2]]").unwrap();
        assert_eq!(sight.depths(|_, call| call.procedure == Place(2)), [0, 1, 2, 1]);
        assert_eq!(sight.sizes(|call| call.procedure == Place(2)), [3, 2, 1, 1]);
        assert_eq!(sight.calls[3].from, Some(Place(1)));
    }

    #[test]
    fn a_call_that_comes_before_its_caller_is_refused() {
        assert!(calls("[[1,9,1,0]]").is_none());
        assert!(calls("[[0,null,1,0],[3,9,1,0]]").is_none());
        assert!(calls("[[0,null,1,7]]").is_none());
    }
}
