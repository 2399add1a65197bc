//! A hunt that moves on to another random profile after every few programs.

use crate::Campaign;
use crate::sample::{Series, Target};
use anyhow::{Context, Result};
use konform_check::language::ChosenLanguage;
use konform_files::write_atomically;
use konform_generate::random_profile;
use konform_reports::fuzz::FuzzReport;
use std::num::NonZeroUsize;

/// How many programs each profile gets.
const PROGRAMS: u64 = 250;

impl Campaign<'_> {
    /// Like [`run`](Self::run), under random profiles that extend the series' language. A profile
    /// that shows a difference is saved beside its case.
    pub fn run_on_random_profiles(
        &self,
        mut progress: impl FnMut(&FuzzReport),
    ) -> Result<FuzzReport> {
        let &Series { ref target, seed, liberties, version, .. } = self.series;
        let base = target.language().filter(|language| !language.is_profile());
        let mut report = FuzzReport::new(target.name(), seed);
        let mut next = self.indices.start;
        while let Some(wanted) = NonZeroUsize::new(self.wanted.get() - report.found.len())
            && next < self.indices.end
        {
            let number = next / PROGRAMS;
            let (text, language) = base.and_then(|base| random_profile(base, seed, number)).context(
                "random profiles extend a built-in language of the EOPL or PLCC family; try another --lang",
            )?;
            let path = self.out.join(format!("{}-{seed}-{}.toml", target.name(), language.name()));
            let language = ChosenLanguage::kept_at(&path, language);
            let series = &Series::new(Target::Programs(language), seed, liberties, version);
            let indices = next..self.indices.end.min((number * PROGRAMS).saturating_add(PROGRAMS));
            next = indices.end;
            let part = Campaign { series, indices, wanted, ..*self }.run(|_| ())?;
            if !part.found.is_empty() {
                write_atomically(&path, text.as_bytes())?;
            }
            report.absorb(part);
            progress(&report);
        }
        Ok(report)
    }
}
