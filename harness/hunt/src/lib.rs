//! Hunts for a program on which two interpreters differ.
//!
//! A [`Series`] makes random samples, a [`Rival`] is held against the default engine on each, and
//! a sample that shows a difference is shrunk and saved as a case.

mod fresh;
mod judge;
mod profiles;
mod sample;
mod shrink;

pub use fresh::{Graded, fresh_cases};
pub use judge::{Outside, Rival};
pub use konform_generate::{Liberties, Version};
pub use sample::{Sample, Series, Target};

use anyhow::{Context, Result};
use judge::{Ending, Haste, Judge, Verdict};
use konform_files::in_parallel;
use konform_files::write_atomically;
use konform_generate::tokens;
use konform_reports::fuzz::{Difference, FuzzReport};
use konform_runtime::Engine;
use konform_spec::transcript::texts;
use shrink::{Finding, SMALL, shrink};
use std::fs;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::Path;

/// One hunt.
pub struct Campaign<'a> {
    pub series: &'a Series,
    /// Whose answers are taken to be right.
    pub engine: &'a dyn Engine,
    pub rival: &'a Rival<'a>,
    /// Which samples of the series.
    pub indices: Range<u64>,
    /// The hunt ends once it has this many differences.
    pub wanted: NonZeroUsize,
    /// The folder for their cases.
    pub out: &'a Path,
    pub jobs: Option<NonZeroUsize>,
}

/// How much work is worth doing, which depends on what a run of the rival costs.
struct Effort {
    /// The most samples that run before their results are looked at.
    batch: u64,
    /// The most runs of the rival that go into making one difference small.
    tries: usize,
}

impl Campaign<'_> {
    /// Runs the samples, and tells `progress` now and then what it has so far. The report does not
    /// depend on `jobs`.
    pub fn run(&self, mut progress: impl FnMut(&FuzzReport)) -> Result<FuzzReport> {
        let judge = self.judge();
        let mut report = FuzzReport::new(self.series.target.name(), self.series.seed);
        let mut next = self.indices.start;
        while next < self.indices.end {
            let size = (report.programs + 8).min(self.effort().batch);
            let batch: Vec<u64> = (next..self.indices.end).take(size as usize).collect();
            next += batch.len() as u64;
            let trials = in_parallel(&batch, self.jobs, |&index| {
                let sample = self.series.sample(index);
                let reference = judge.reference(&sample);
                let verdict = judge.challenge(&sample, &reference, Haste::Patient)?;
                anyhow::Ok((sample, reference.ending(), verdict))
            })?;
            for trial in trials {
                let (sample, ending, verdict) = trial?;
                report.programs += 1;
                report.ended_with_value += u64::from(ending == Ending::Value);
                report.ended_with_error += u64::from(ending == Ending::Error);
                match verdict {
                    Verdict::Agrees => {}
                    Verdict::Inconclusive => report.inconclusive += 1,
                    Verdict::Differs(it) => {
                        self.pursue(Finding { sample, mismatch: *it }, &mut report)?
                    }
                }
                if report.found.len() == self.wanted.get() {
                    return Ok(report);
                }
            }
            progress(&report);
        }
        Ok(report)
    }

    /// Shrinks a finding, makes sure of it, and saves it.
    fn pursue(&self, first: Finding, report: &mut FuzzReport) -> Result<()> {
        let judge = self.judge();
        let first = Finding { sample: first.sample.tidied(&self.series.target), ..first };
        for sample in [self.smallest(&first)?.sample, first.sample.clone()] {
            let verdict = judge.challenge(&sample, &judge.reference(&sample), Haste::Patient)?;
            if let Verdict::Differs(mismatch) = verdict {
                report.add(self.save(first.sample.index, Finding { sample, mismatch: *mismatch })?);
                return Ok(());
            }
        }
        // A busy machine can cause one timeout, but not a wrong answer.
        if first.mismatch.is_timeout {
            report.inconclusive += 1;
        } else {
            let mut first = first;
            first.mismatch.summary += ", though not every time";
            report.add(self.save(first.sample.index, first)?);
        }
        Ok(())
    }

    /// Shrinking can get stuck where no one edit helps. If any difference will do, it then starts
    /// again from later samples.
    fn smallest(&self, first: &Finding) -> Result<Finding> {
        let (judge, mut tries) = (self.judge(), self.effort().tries);
        let mut best = shrink(&judge, first.clone(), &mut tries)?;
        let mut restarts = match self.series.target.language().filter(|_| self.wanted.get() == 1) {
            // A race may have no small case at all.
            Some(language) if language.is_concurrent() => 6,
            Some(_) => 12,
            None => 0,
        };
        let mut index = first.sample.index;
        while tokens(&best.sample.text) > SMALL && restarts > 0 && tries > 0 {
            (index, tries) = (index.wrapping_add(1), tries - 1);
            let sample = self.series.sample(index);
            let verdict = judge.challenge(&sample, &judge.reference(&sample), Haste::Hurried)?;
            if let Verdict::Differs(mismatch) = verdict {
                let other = shrink(&judge, Finding { sample, mismatch: *mismatch }, &mut tries)?;
                best = std::cmp::min_by_key(best, other, |it| tokens(&it.sample.text));
                restarts -= 1;
            }
        }
        Ok(Finding { sample: best.sample.tidied(&self.series.target), ..best })
    }

    fn save(&self, index: u64, Finding { sample, mismatch }: Finding) -> Result<Difference> {
        let Series { target, seed, .. } = self.series;
        let remark = format!("Found by `konform fuzz --seed {seed}`: {}.", mismatch.summary);
        let case = sample.case_text(target, &remark, &mismatch.expectations());
        // A profile's name is its author's text, and may hold anything.
        let language = target.name().replace(|c: char| !c.is_alphanumeric(), "-");
        let name = |copy: String| format!("{language}-{seed}-{index}{copy}.{}", target.extension());
        let copies = std::iter::once(String::new()).chain((2..).map(|copy| format!("-{copy}")));
        let is_free =
            |path: &std::path::PathBuf| !fs::read(path).is_ok_and(|old| old != case.as_bytes());
        let file = copies.map(|copy| self.out.join(name(copy))).find(is_free).unwrap_or_default();
        fs::create_dir_all(self.out)
            .with_context(|| format!("cannot make the folder {}", self.out.display()))
            .and_then(|()| write_atomically(&file, case.as_bytes()))
            .with_context(|| format!("found this difference:\n{case}but could not save it"))?;
        Ok(Difference {
            program: index,
            summary: mismatch.summary,
            tokens: tokens(&sample.text),
            source: sample.text,
            expected: texts(&mismatch.expected),
            actual: texts(&mismatch.actual),
            file: file.display().to_string(),
        })
    }

    fn judge(&self) -> Judge<'_> {
        Judge { series: self.series, engine: self.engine, rival: self.rival }
    }

    fn effort(&self) -> Effort {
        let jobs = self.jobs.or(std::thread::available_parallelism().ok());
        let jobs = jobs.map_or(1, |jobs| jobs.get() as u64);
        match self.rival {
            Rival::Outside(_) => Effort { batch: jobs.saturating_mul(4), tries: 1_500 },
            _ => Effort { batch: 4_096, tries: 30_000 },
        }
    }
}
