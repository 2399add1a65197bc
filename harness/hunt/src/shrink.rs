//! Makes a sample that shows a difference as small as it can, one edit of its tree at a time.

use super::judge::{Ending, Haste, Judge, Mismatch, Reference, Verdict};
use super::sample::Sample;
use anyhow::Result;
use konform_generate::{Tree, tokens, weight};
use konform_spec::diagnostic::ErrorKind;
use konform_spec::eopl::{self, LetrecNames};
use konform_spec::language::Profile;
use konform_spec::scheme::{self, hides_a_value, is_unusual, leaves_a_line_open};
use konform_spec::transcript::Line;
use std::collections::HashSet;

/// A case of this many tokens can be read at a glance.
pub(super) const SMALL: usize = 30;

/// A sample, and how the rival gets it wrong.
#[derive(Clone)]
pub(super) struct Finding {
    pub sample: Sample,
    pub mismatch: Mismatch,
}

/// The smallest finding that edits of `finding` lead to, within `tries` runs of the rival.
pub(super) fn shrink(judge: &Judge, finding: Finding, tries: &mut usize) -> Result<Finding> {
    let reference = judge.reference(&finding.sample);
    let mut shrinker = Shrinker {
        judge,
        tries,
        seen: HashSet::new(),
        may_fail: reference.ending() != Ending::Value,
        best: finding,
    };
    shrinker.settle()?;
    // A program that ends with a value teaches more, but not if it is twice as long.
    if tokens(&shrinker.best.sample.text) > SMALL && !shrinker.may_fail && !shrinker.is_scheme() {
        shrinker.may_fail = true;
        shrinker.settle()?;
    }
    Ok(shrinker.best)
}

struct Shrinker<'a> {
    judge: &'a Judge<'a>,
    tries: &'a mut usize,
    /// The texts that the rival has been given.
    seen: HashSet<String>,
    /// Whether the right answer may be an error.
    may_fail: bool,
    best: Finding,
}

impl Shrinker<'_> {
    /// Goes over the tree until no edit anywhere makes it smaller.
    fn settle(&mut self) -> Result<()> {
        let target = &self.judge.series.target;
        let Some(mut tree) = target.tree(&self.best.sample.text) else { return Ok(()) };
        let (mut place, mut has_changed) = (0, false);
        while *self.tries > 0 {
            match tree.simpler(place) {
                Some(candidates) => match self.first_that_differs(candidates)? {
                    Some(simpler) => (tree, has_changed) = (simpler, true),
                    None => place += 1,
                },
                None if has_changed => (place, has_changed) = (0, false),
                None => break,
            }
        }
        Ok(())
    }

    /// Tries the smallest first, since one great cut saves many small ones.
    fn first_that_differs(&mut self, candidates: Vec<Tree>) -> Result<Option<Tree>> {
        let to_beat = weight(&self.best.sample.text);
        let texts = candidates.into_iter().map(|tree| (tree.to_string(), tree));
        let mut smaller: Vec<_> = texts.filter(|(text, _)| weight(text) < to_beat).collect();
        smaller.sort_by_cached_key(|(text, _)| weight(text));
        for (text, tree) in smaller {
            if *self.tries == 0 || self.seen.contains(&text) {
                continue;
            }
            let sample = Sample { text, ..self.best.sample.clone() };
            let reference = self.judge.reference(&sample);
            if !self.is_fair(&sample, &reference) {
                continue;
            }
            *self.tries -= 1;
            self.seen.insert(sample.text.clone());
            if let Verdict::Differs(mismatch) =
                self.judge.challenge(&sample, &reference, Haste::Hurried)?
            {
                self.best = Finding { sample, mismatch: *mismatch };
                return Ok(Some(tree));
            }
        }
        Ok(None)
    }

    /// An edit must not turn a real difference into one that a right interpreter could show.
    fn is_fair(&self, sample: &Sample, reference: &Reference) -> bool {
        let seen = &reference.observation;
        let ends_well = match reference.ending() {
            Ending::Value => !seen.transcript.is_empty(),
            Ending::Error => {
                self.may_fail && seen.errors.iter().all(|it| it.kind != ErrorKind::Syntax)
            }
            Ending::Limit => false,
        };
        let language = self.judge.series.target.language();
        let subset = language.and_then(|language| language.profile().scheme_subset());
        ends_well
            && subset.is_none_or(|subset| subset.holds(&sample.text))
            && (self.judge.series.liberties.quirks || !self.rests_on_quirk(sample, reference))
    }

    fn rests_on_quirk(&self, sample: &Sample, reference: &Reference) -> bool {
        let transcript = &reference.observation.transcript;
        match self.judge.series.target.language().map(|language| language.profile()) {
            Some(Profile::Eopl(own)) if own.letrec_names == LetrecNames::FreshLocation => {
                let other = eopl::Profile { letrec_names: LetrecNames::Assignable, ..own.clone() };
                let program = eopl::lower(&other, &sample.text);
                konform_runtime::run(&program, self.judge.engine, &sample.options()).transcript
                    != *transcript
            }
            Some(Profile::Scheme(subset)) if subset.is_subset() => {
                transcript.iter().any(|line| line.to_string().contains('<'))
                    || is_unusual(subset, &sample.text)
                    || hides_a_value(&sample.text, transcript)
                    || leaves_a_line_open(&sample.text, transcript)
                    || self.rests_on_a_missing_check(sample)
            }
            // Each Scheme has its own way with procedures, and with the values of top-level forms.
            Some(Profile::Scheme(_)) => transcript
                .iter()
                .any(|line| matches!(line, Line::Value(_)) || line.to_string().contains('<')),
            _ => false,
        }
    }

    /// Whether it is like `(map 0 '())` or `(map = '(0))`, which a right interpreter may refuse.
    fn rests_on_a_missing_check(&self, sample: &Sample) -> bool {
        let run = |text: &str| {
            konform_runtime::run(&scheme::lower(text), self.judge.engine, &sample.options())
                .transcript
        };
        scheme::strictly(&sample.text).is_some_and(|it| run(&it) != run(&sample.text))
    }

    fn is_scheme(&self) -> bool {
        self.judge
            .series
            .target
            .language()
            .is_some_and(|it| matches!(it.profile(), Profile::Scheme(_)))
    }
}
