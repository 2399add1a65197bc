//! A random program with its settings, and the case that is made of it.

use anyhow::Result;
use konform_check::case::settings::Settings;
use konform_check::case::{Case, Prepared};
use konform_check::host::NoFiles;
use konform_check::language::ChosenLanguage;
use konform_check::location::Location;
use konform_generate::{Draft, Generator, Liberties, Tree, Version};
use konform_runtime::{Collector, Options};
use konform_spec::image::{self, Image};
use konform_spec::language::Language;
use konform_spec::transcript::Line;
use std::path::{self, Path};

/// The steps allowed to the first run of a sample. Almost all take under a thousand.
const STEPS: u64 = 20_000;
const LONG_STEPS: u64 = 20_000_000;

/// What kind of text is fuzzed.
#[derive(Clone, Debug)]
pub enum Target {
    Programs(ChosenLanguage),
    /// Heap images for this collector, or else for each.
    Images(Option<Collector>),
}

/// A program or a heap image, with how to run it.
#[derive(Clone, Debug)]
pub struct Sample {
    /// Its place in its series.
    pub index: u64,
    pub text: String,
    pub settings: Settings,
    /// Whether it is meant to take many steps.
    pub is_long: bool,
}

/// An endless series of samples. Each depends only on the seed and its own index.
pub struct Series {
    pub target: Target,
    pub seed: u64,
    pub liberties: Liberties,
    pub version: Version,
    pub(crate) generator: Generator,
}

impl Series {
    pub fn new(target: Target, seed: u64, liberties: Liberties, version: Version) -> Self {
        let language = target.language().map(|language| &**language);
        Self {
            generator: Generator::new(language, seed, liberties, version),
            target,
            seed,
            liberties,
            version,
        }
    }

    /// The sample at `index`.
    pub fn sample(&self, index: u64) -> Sample {
        let Draft { text, slice, heap, collector, is_long } = self.generator.draft(index);
        let gc = self.target.collector().or(collector);
        Sample {
            index,
            text,
            settings: Settings { slice, heap, gc, ..Settings::default() },
            is_long,
        }
    }
}

impl Target {
    pub fn language(&self) -> Option<&ChosenLanguage> {
        match self {
            Target::Programs(language) => Some(language),
            Target::Images(_) => None,
        }
    }

    pub fn collector(&self) -> Option<Collector> {
        match self {
            Target::Programs(_) => None,
            Target::Images(collector) => *collector,
        }
    }

    pub fn name(&self) -> &str {
        self.language().map_or(image::LANGUAGE, |language| language.name())
    }

    pub fn extension(&self) -> &'static str {
        self.language().map_or(image::LANGUAGE, |language| language.family().extension())
    }

    pub fn prepare(&self, text: &str) -> Prepared {
        match self {
            Target::Programs(language) => Prepared::Program(Box::new(language.lower(text))),
            Target::Images(_) => Prepared::Image(Image::parse(text)),
        }
    }

    /// `text` as a syntax tree, if it has no error.
    pub fn tree(&self, text: &str) -> Option<Tree> {
        Tree::parse(self.language().map(|language| &**language), text)
    }

    /// The `lang` of a case that may be saved anywhere.
    fn directive(&self) -> Option<String> {
        let argument = self.language()?.argument();
        let profile = Language::builtin(argument).is_err().then(|| path::absolute(argument).ok());
        Some(profile.flatten().map_or(argument.to_owned(), |path| path.display().to_string()))
    }
}

impl Sample {
    pub fn options<'a>(&self) -> Options<'a> {
        let steps = Some(if self.is_long { LONG_STEPS } else { STEPS });
        Options { steps, ..self.settings.options() }
    }

    /// The same sample, laid out as a person would write it.
    pub fn tidied(self, target: &Target) -> Self {
        match target.tree(&self.text) {
            Some(tree) => Self { text: tree.to_string(), ..self },
            None => self,
        }
    }

    /// The text of a case file: `remark`, the settings, the program, and then the directives in
    /// `expectations`.
    pub fn case_text(&self, target: &Target, remark: &str, expectations: &[String]) -> String {
        let marker = target.language().map_or('%', |language| language.family().comment());
        let comment = |line: &str| format!("{marker} {line}").trim_end().to_owned() + "\n";
        let Settings { slice, heap, gc, .. } = self.settings;
        let settings = [
            target.directive().map(|language| format!("lang: {language}")),
            slice.map(|slice| format!("slice: {slice}")),
            heap.map(|heap| format!("heap: {heap}")),
            gc.map(|gc| format!("gc: {gc}")),
        ];
        let before = remark.lines().chain(settings.iter().flatten().map(String::as_str));
        let after: String = expectations.iter().map(|line| comment(line)).collect();
        format!("{}{}\n{after}", before.map(comment).collect::<String>(), self.text)
    }

    /// The case called `name` that expects `transcript` of this sample.
    pub fn case(&self, target: &Target, name: &str, transcript: &[Line]) -> Result<Case> {
        let file = Path::new(&format!("{name}.{}", target.extension())).to_owned();
        let text = self.case_text(target, "A random program.", &expecting(transcript));
        let mut case = Case::new(&NoFiles, &Location::File(file), text, target.language())?;
        case.directives.expect = transcript.to_vec();
        Ok(case)
    }
}

/// The directives that expect a transcript.
pub(super) fn expecting(transcript: &[Line]) -> Vec<String> {
    transcript.iter().map(|line| format!("expect: {line}")).collect()
}
