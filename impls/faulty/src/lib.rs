//! Interpreters that make named mistakes, to measure cases by and to recognise a student's error.
//!
//! A [`Mistake`] is an entry of the catalogue. A [`Subject`] is a text that can be run with any of
//! them. The EOPL and PLCC families run on a plain machine with names and environments, such as a
//! student writes, in which each mistake is one small deviation. It shares only the parsers with
//! the reference engines. The collectors of heap images are written the same way. The core of
//! Scheme runs on that machine too, and for the mistakes beyond it a program is rewritten.
//!
//! This crate is a part of `konform`, which has the public interface.

mod catalogue;
mod collectors;
mod machine;
mod scheme;
mod slips;
mod tree;

pub use catalogue::{Mistake, Topic};
pub use slips::Slip;

use catalogue::Mistakes;
use konform_runtime::{Collector, Engine, Options, TraceError};
use konform_spec::eopl;
use konform_spec::image::Image;
use konform_spec::language::{Language, Profile};
use konform_spec::observation::{LimitKind, Observation};
use konform_spec::scheme::Parts;
use konform_spec::trace::story::{Listing, Story, Telling};
use konform_spec::transcript::Line;
use tree::Tree;

/// The most steps that a run takes unless it sets its own limit, since a mistake often loops.
pub const STEP_BUDGET: u64 = 200_000_000;

/// A program or a heap image, read once and ready to run with any mistakes.
pub struct Subject {
    applicable: Mistakes,
    content: Content,
}

enum Content {
    Tree(Box<Tree>),
    Scheme(Box<scheme::Program>),
    /// One with derived forms. Its language and its text give another tree for a mistake in those.
    Derived(Box<Tree>, Box<eopl::Profile>, String),
    /// An image, unless it is not valid, and the collector that it is an exercise for.
    Image(Option<Image>, Collector),
}

impl Subject {
    /// Reads a program. A syntax error shows when it runs.
    pub fn program(language: &Language, source: &str) -> Self {
        let content = match language.profile() {
            Profile::Eopl(profile) => match Box::new(tree::eopl::read(profile, source, &[])) {
                tree if tree::exercises::are_used(profile, source) => {
                    Content::Derived(tree, profile.clone().into(), source.to_owned())
                }
                tree => Content::Tree(tree),
            },
            Profile::Plcc(profile) => Content::Tree(Box::new(tree::plcc::read(profile, source))),
            Profile::Scheme(profile) => {
                Content::Scheme(scheme::Program::new(profile, source).into())
            }
        };
        Self { applicable: Mistake::of(language).collect(), content }
    }

    /// The same program, with the other files that it names.
    pub fn with_parts(mut self, parts: &Parts) -> Self {
        if let Content::Scheme(program) = &mut self.content {
            program.parts = parts.clone();
        }
        self
    }

    /// Reads a heap image, as an exercise for one collector. A syntax error shows when it runs.
    pub fn image(collector: Collector, source: &str) -> Self {
        let applicable = Mistake::all().filter(|it| it.applies_to_collector(collector)).collect();
        Self { applicable, content: Content::Image(Image::parse(source).ok(), collector) }
    }

    /// Whether the mistake can be made in this subject's language or collector.
    pub fn admits(&self, mistake: Mistake) -> bool {
        self.applicable.contains(mistake)
    }

    /// Whether a run tells what a mistake that it admits would do. It does not for a Scheme program
    /// that needs more than the plain machine has, if only that machine makes the mistake.
    pub fn can_show(&self, mistake: Mistake) -> bool {
        match &self.content {
            Content::Scheme(program) => program.can_show(mistake),
            _ => true,
        }
    }

    /// Whether a student's interpreter with the mistake would answer as a run does. A student writes
    /// a derived form directly, so a mistake in the forms that it means here need not reach it.
    pub fn predicts(&self, mistake: Mistake) -> bool {
        let is_own = matches!(mistake.topic(), Topic::Exercises | Topic::Continuations);
        self.can_show(mistake) && (is_own || !matches!(self.content, Content::Derived(..)))
    }

    /// Runs it on an interpreter that makes those of `mistakes` which it [admits](Self::admits),
    /// and no others. A Scheme program that is rewritten runs on `engine`.
    pub fn run(&self, mistakes: &[Mistake], engine: &dyn Engine, options: &Options) -> Answer {
        let mistakes = self.admitted(mistakes);
        let options = Options { steps: options.steps.or(Some(STEP_BUDGET)), ..options.clone() };
        match &self.content {
            Content::Tree(tree) | Content::Derived(tree, ..) => {
                machine::run(self.misread(mistakes).as_ref().unwrap_or(tree), mistakes, &options)
            }
            Content::Image(image, collector) => {
                collectors::run(image.as_ref(), *collector, mistakes)
            }
            Content::Scheme(program) => program.run(mistakes, engine, &options),
        }
    }

    /// The stories of a right run and of a [mistaken](Self::run) one, unless it is a heap image. Both
    /// are on the same machine, so they differ only by the mistakes. `listing` is the program's text.
    pub fn narrate(
        &self,
        mistakes: &[Mistake],
        engine: &dyn Engine,
        options: &Options,
        listing: &Listing,
        telling: Telling,
    ) -> Result<Option<[Story; 2]>, TraceError> {
        let mistakes = self.admitted(mistakes);
        Ok(match &self.content {
            Content::Tree(tree) | Content::Derived(tree, ..) => {
                let story = |tree: &Tree, made| {
                    machine::narrate(tree, made, options, listing.clone(), telling)
                };
                let wrong = story(self.misread(mistakes).as_ref().unwrap_or(tree), mistakes);
                Some([story(tree, Mistakes::default()), wrong])
            }
            Content::Scheme(program) => Some(program.narrate(mistakes, engine, options, telling)?),
            Content::Image(..) => None,
        })
    }

    /// Whether the mistakes are made by changing the program, and not the machine that runs it.
    pub fn is_rewritten(&self, mistakes: &[Mistake]) -> bool {
        let mistakes = self.admitted(mistakes);
        matches!(&self.content, Content::Scheme(program) if program.core_for(mistakes).is_none())
    }

    fn admitted(&self, mistakes: &[Mistake]) -> Mistakes {
        mistakes.iter().copied().filter(|&mistake| self.admits(mistake)).collect()
    }

    /// Another tree, if one of the mistakes is in how its derived forms are read.
    fn misread(&self, mistakes: Mistakes) -> Option<Tree> {
        let Content::Derived(_, profile, source) = &self.content else { return None };
        let misreads = mistakes.iter().any(|mistake| mistake.topic() == Topic::Exercises);
        misreads.then(|| tree::eopl::read(profile, source, &Vec::from_iter(mistakes.iter())))
    }

    /// Whether it has the part of a form that the slip is in.
    pub fn has_site_of(&self, slip: Slip) -> bool {
        matches!(&self.content, Content::Tree(tree) | Content::Derived(tree, ..) if tree.has(slip.site))
    }

    /// Runs it on the plain machine with one slip, if it is a program for that machine.
    pub fn slip(&self, slip: Slip, options: &Options) -> Option<Answer> {
        let (Content::Tree(tree) | Content::Derived(tree, ..)) = &self.content else { return None };
        let options = Options { steps: options.steps.or(Some(STEP_BUDGET)), ..options.clone() };
        Some(machine::run_slipping(tree, Mistakes::default(), vec![slip], &options))
    }
}

/// What a faulty interpreter shows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Answer {
    /// Printed output and `=>` lines in order.
    pub transcript: Vec<Line>,
    /// Whether the run met an error.
    pub has_error: bool,
    /// The limit that ended the run.
    pub limit: Option<LimitKind>,
    /// How many steps it took.
    pub steps: u64,
}

impl From<Observation> for Answer {
    fn from(Observation { transcript, errors, limit, machine, .. }: Observation) -> Self {
        Self { transcript, has_error: !errors.is_empty(), limit, steps: machine.steps }
    }
}
