//! `konform fuzz`: hunts for differences with random programs.

use super::outside::InterpreterArgs;
use super::{Exit, console};
use crate::Harness;
use anyhow::{Result, bail, ensure};
use konform_check::answer::Extra;
use konform_check::answer::Program;
use konform_check::case::settings;
use konform_check::language::ChosenLanguage;
use konform_check::mistakes;
use konform_faulty::Mistake;
use konform_files::Disk;
use konform_hunt::{Campaign, Liberties, Outside, Rival, Series, Target, Version};
use konform_reports::fuzz::FuzzReport;
use konform_reports::{json, terminal};
use konform_runtime::Collector;
use konform_spec::image;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::PathBuf;
use strum::VariantArray;

/// Try random programs on every engine or on an interpreter, and shrink any that shows a difference
#[derive(clap::Args)]
#[command(after_help = "Examples:
  konform fuzz --lang plcc-full --count 100_000
  konform fuzz --lang eopl-exceptions --impl 'python3 interp.py {file}' --out tests/
  konform fuzz --lang eopl-proc --mistake dynamic-scope
  konform fuzz --lang eopl-full --random-profiles --count 20_000
  konform fuzz --lang heap --gc mark-sweep --impl './sweep {file}'
  konform fuzz --lang scheme --seed 7 --count 3 --show")]
pub(super) struct Args {
    /// A built-in language, a profile's path, or `heap` for heap images
    #[arg(long)]
    lang: String,
    /// The same seed gives the same programs on every machine
    #[arg(long, default_value = "0", value_parser = settings::count)]
    seed: u64,
    /// The version of the generator that turns the seed into programs [default: the newest]
    #[arg(long, value_name = "VERSION", value_parser = |text: &str| Version::numbered(settings::count(text)?))]
    generator: Option<Version>,
    /// How many programs to try
    #[arg(long, default_value = "1000", value_parser = settings::count)]
    count: u64,
    /// How many of the seed's programs to skip
    #[arg(long, value_name = "N", default_value = "0", value_parser = settings::count)]
    skip: u64,
    /// Stop after this many differences
    #[arg(long, value_name = "N", default_value = "1")]
    differences: NonZeroUsize,
    /// The folder for the case that is made of each difference
    #[arg(long, value_name = "DIR", default_value = "fuzz-cases")]
    out: PathBuf,
    /// The collector that heap images are for [default: copying for --impl, or else each]
    #[arg(long, value_name = "COLLECTOR", value_parser = settings::collector)]
    gc: Option<Collector>,
    /// Keep to the language's own time slice, for an interpreter that has no other
    #[arg(long)]
    fixed_slice: bool,
    /// Try an interpreter that makes this mistake, or these; `konform mutants` names them
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = mistakes::named)]
    #[arg(conflicts_with = "outside")]
    mistake: Vec<Mistake>,
    /// Try an interpreter that has this slip; `konform mutants --slips` names them
    #[arg(long, value_name = "NAME", conflicts_with_all = ["outside", "mistake", "show"])]
    slip: Option<String>,
    /// Vary the language's forms and rules at random, with a new profile every 250 programs
    #[arg(long, conflicts_with_all = ["outside", "mistake", "slip", "show"])]
    random_profiles: bool,
    /// Only the programs that an outside interpreter would get
    #[arg(long, conflicts_with = "outside")]
    portable: bool,
    /// Print the programs, and run none
    #[arg(long, conflicts_with_all = ["outside", "mistake", "json"])]
    show: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// How many programs to run at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    #[command(flatten)]
    interpreter: InterpreterArgs,
}

impl Args {
    pub(super) fn run(self, harness: &Harness) -> Result<Exit> {
        ensure!(self.count > 0, "--count must be at least 1, or nothing would be tried");
        ensure!(!self.out.is_file(), "--out needs a folder, but {} is a file", self.out.display());
        let target = self.target()?;
        let Some(recipe) = self.interpreter.recipe()? else {
            let portable = Liberties { slices: true, ..Liberties::NONE };
            let liberties = if self.portable { portable } else { Liberties::ALL };
            let series = self.series(target, liberties);
            return match &self.mistake[..] {
                _ if self.show => self.show(&series),
                [] if let Some(name) = &self.slip => {
                    let language = series.target.language().map(|it| &**it);
                    let slip = mistakes::slip_named(name, language).map_err(anyhow::Error::msg)?;
                    self.hunt(harness, &series, &Rival::Slipping(slip))
                }
                [] => self.hunt(harness, &series, &Rival::Engines(harness.engines())),
                mistakes => self.hunt(harness, &series, &Rival::Mistaken(mistakes.to_vec())),
            };
        };
        let extras = self.interpreter.extras();
        ensure!(!extras.contains(&Extra::Counts), "fuzz does not ask an interpreter for counts");
        let liberties = Liberties {
            quirks: extras.contains(&Extra::Quirks),
            long: extras.contains(&Extra::Limits),
            small_heap: false,
            slices: recipe.takes_slice(),
        };
        let target = match target {
            Target::Images(collector) => Target::Images(collector.or(Some(Collector::default()))),
            programs => programs,
        };
        let pool = self.interpreter.pool(&recipe, &[])?;
        let ask = |program: Program, time| {
            let usual = recipe.limits.time;
            pool.with(|interpreter| {
                interpreter.allow(usual.min(Option::unwrap_or(time, usual)));
                interpreter.run_own(&program)
            })
            .map_err(anyhow::Error::from)
        };
        let rival = Rival::Outside(Outside::new(&ask, extras));
        self.hunt(harness, &self.series(target, liberties), &rival)
    }

    fn target(&self) -> Result<Target> {
        if self.lang != image::LANGUAGE {
            ensure!(self.gc.is_none(), "--gc is for `--lang heap`; programs meet every collector");
            let language = ChosenLanguage::from_argument(&Disk, &self.lang)?;
            if let Some(mistake) = self.mistake.iter().find(|it| !it.applies_to(&language)) {
                bail!("`{mistake}` changes nothing in {}; try another --lang", language.name());
            }
            return Ok(Target::Programs(language));
        }
        let collectors = self.gc.as_ref().map_or(Collector::VARIANTS, std::slice::from_ref);
        for mistake in &self.mistake {
            let applies = collectors.iter().any(|&it| mistake.applies_to_collector(it));
            ensure!(applies, "`{mistake}` changes nothing here; try another --lang or --gc");
        }
        Ok(Target::Images(self.gc))
    }

    fn series(&self, target: Target, liberties: Liberties) -> Series {
        let slices = liberties.slices && !self.fixed_slice;
        Series::new(
            target,
            self.seed,
            Liberties { slices, ..liberties },
            self.generator.unwrap_or(Version::NEWEST),
        )
    }

    fn indices(&self) -> Range<u64> {
        self.skip..self.skip.saturating_add(self.count)
    }

    fn show(&self, series: &Series) -> Result<Exit> {
        for index in self.indices() {
            let sample = series.sample(index).tidied(&series.target);
            let remark = format!("Program {index} of seed {}.", self.seed);
            console::emit(&(sample.case_text(&series.target, &remark, &[]) + "\n"))?;
        }
        Ok(Exit::Good)
    }

    fn hunt(&self, harness: &Harness, series: &Series, rival: &Rival) -> Result<Exit> {
        let campaign = Campaign {
            series,
            engine: harness.default_engine(),
            rival,
            indices: self.indices(),
            wanted: self.differences,
            out: &self.out,
            jobs: self.jobs,
        };
        let bar = console::progress_bar(self.count);
        let progress = |so_far: &FuzzReport| bar.set_position(so_far.programs);
        let report = match self.random_profiles {
            true => campaign.run_on_random_profiles(progress)?,
            false => campaign.run(progress)?,
        };
        drop(bar);
        if self.json {
            console::emit(&json::render(&report))?;
        } else {
            console::show(&terminal::fuzz::render(&report))?;
        }
        Ok(Exit::good_if(report.found.is_empty()))
    }
}
