//! The assignment that `konform new` writes, with groups that suit the language.

use super::corpus::{WRITTEN, is_fair, is_for};
use super::file::Schedule;
use super::{Assignment, FILE_NAME};
use anyhow::Result;
use konform_check::case::Case;
use konform_check::language::ChosenLanguage;
use konform_check::select::in_language;
use konform_hunt::Version;
use konform_outside::CommandLine;
use konform_runtime::{Collector, Engine};
use konform_spec::eopl::Passing;
use konform_spec::image;
use konform_spec::language::Family;
use konform_spec::plcc;
use std::collections::BTreeMap;
use std::path::Path;

/// Where a new assignment keeps its copy of the instructor's profile.
pub const PROFILE: &str = "language.toml";
/// Where it keeps its copy of the solution.
pub const SOLUTION: &str = "solution";
/// Where it keeps the files from elsewhere that the solution needs.
pub const SUPPORT: &str = "support";
/// What a solution happens to do, and its author never chose to have graded.
const INCIDENTAL: [&str; 2] = ["dummy", "initial-env"];
/// Subjects that few courses teach, or that pass or fail with the student's host language or with
/// what the homework adds.
const UNUSUAL: [&str; 7] =
    ["syntax", "extension", "counts", "scheme-counts", "space", "collectors", "deep"];
/// A topic with fewer cases makes no group.
const FEWEST_CASES: usize = 4;
/// One case in this many is hidden.
const HIDDEN_ONE_IN: usize = 4;
const VISIBLE_POINTS: usize = 70;
const TOTAL_POINTS: usize = 100;

/// What a new assignment is to say.
pub struct Starter<'a> {
    pub name: &'a str,
    /// `None` for heap images.
    pub language: Option<&'a ChosenLanguage>,
    pub run: Option<&'a CommandLine>,
    /// Further keys on how to run a submission, such as `adapter` and `build`, with their texts.
    pub keys: Vec<(&'static str, String)>,
    /// Whether the folder holds the instructor's solution at [`SOLUTION`].
    pub has_solution: bool,
    /// Whether it holds files for every submission at [`SUPPORT`].
    pub has_support: bool,
}

/// The cases that share their first tag.
#[derive(Default)]
struct Topic {
    written: usize,
    /// How many the language can use.
    cases: usize,
    /// How many are written for this language, and so are likely the point of the homework.
    own: usize,
}

impl Starter<'_> {
    /// The text of the assignment file, checked by loading it as if it were in `folder`.
    pub fn assignment(&self, folder: &Path, reference: &dyn Engine) -> Result<Assignment> {
        let extension =
            self.language.map_or(image::LANGUAGE, |language| language.family().extension());
        let lang = match self.language {
            Some(language) if language.is_profile() => PROFILE,
            Some(language) => language.name(),
            None => image::LANGUAGE,
        };
        let is_concurrent = self.language.is_some_and(|language| language.is_concurrent());
        let without =
            UNUSUAL.into_iter().chain(INCIDENTAL.into_iter().filter(|_| self.has_solution));
        let text = format!(
            include_str!("starter.toml"),
            generator = Version::NEWEST.number(),
            name = quoted(self.name),
            without = toml::Value::from(without.collect::<Vec<_>>()),
            build = if self.has("build") { "" } else { BUILD },
            support = if self.has_support { "" } else { "# " },
            solution = if self.has_solution { "" } else { "# " },
            lang = quoted(lang),
            how_to_run = self.how_to_run(),
            schedule = if is_concurrent { SCHEDULE } else { "" },
            groups = groups(self.topics(reference), self.language.is_none()),
            extension = extension,
        );
        Assignment::from_text(folder.join(FILE_NAME), text, reference)
    }

    fn has(&self, key: &str) -> bool {
        self.keys.iter().any(|(own, _)| *own == key)
    }

    fn how_to_run(&self) -> String {
        const RUN: &str = "run = \"python3 interp.py {file}\"";
        let adapter = match self.language.map(|language| language.family()) {
            Some(Family::Eopl) => {
                "adapter = \"racket-eopl\"  # an unmodified Racket interpreter that defines `run`"
            }
            Some(Family::Plcc) => "adapter = \"plcc\"  # a PLCC grammar, built by `plccmk`",
            Some(Family::Scheme) | None => "",
        };
        let first = match self.run {
            Some(command) => Some(format!("run = {}", quoted(&command.to_string()))),
            None if self.has("adapter") => None,
            None if adapter.is_empty() => Some(RUN.into()),
            None => Some(format!("{adapter}\n# {RUN}  # in place of the adapter")),
        };
        let keys = self.keys.iter().map(|(key, text)| format!("{key} = {}", quoted(text)));
        first.into_iter().chain(keys).collect::<Vec<_>>().join("\n")
    }

    /// Many cases about passing by reference or by need also hold where operands are values.
    fn is_about_other_passing(&self, case: &Case) -> bool {
        let passing = |language: Option<&ChosenLanguage>| Some(language?.profile().eopl()?.passing);
        let plcc = |language: Option<&ChosenLanguage>| Some(language?.profile().plcc()?.passing);
        passing(case.language())
            .is_some_and(|own| own != Passing::Value && Some(own) != passing(self.language))
            || (case.has_tag("plcc-passing")
                && plcc(self.language) == Some(plcc::Passing::Reference))
    }

    fn topics(&self, reference: &dyn Engine) -> Vec<(&'static str, Topic)> {
        let mut topics = BTreeMap::<&str, Topic>::new();
        let usual = WRITTEN.iter().filter(|case| {
            is_fair(case, &[], Schedule::Any) && !UNUSUAL.iter().any(|tag| case.has_tag(tag))
        });
        for case in usual.filter(|case| !self.is_about_other_passing(case)) {
            let is_own = match self.language {
                Some(language) => in_language(case, language, reference)
                    .filter(|adopted| is_fair(adopted, &[], Schedule::Any))
                    .map(|adopted| adopted.borrowed_from.is_none() || is_of_base(case, language)),
                None => (case.language().is_none() && is_for(case, Collector::default()))
                    .then_some(true),
            };
            let Some(tag) = case.directives.tags.first() else { continue };
            let topic = topics.entry(tag).or_default();
            topic.written += 1;
            topic.cases += usize::from(is_own.is_some());
            topic.own += usize::from(is_own == Some(true));
        }
        topics.into_iter().filter(|(_, topic)| topic.is_taught()).collect()
    }
}

/// Whether a case is written for the language that a profile extends.
fn is_of_base(case: &Case, language: &ChosenLanguage) -> bool {
    language.is_profile() && case.language().map(|home| home.name()) == language.base()
}

impl Topic {
    /// A language can borrow a few cases even from a topic that it has nothing to do with.
    fn is_taught(&self) -> bool {
        self.own >= FEWEST_CASES || self.cases >= FEWEST_CASES && self.cases * 5 >= self.written * 2
    }

    fn weight(&self) -> usize {
        self.cases + 2 * self.own
    }
}

const BUILD: &str = "# build = \"make\"  # runs first, once\n";

const SCHEDULE: &str = "
# \"any\" accepts whatever some schedule gives. \"exact\" asks for the course's own interleaving.
schedule = \"any\"
";

/// A visible group for each topic, the weightiest last, and a hidden one drawn from them all.
fn groups(mut topics: Vec<(&str, Topic)>, are_images: bool) -> String {
    topics.sort_by_key(|(_, topic)| topic.weight());
    let weights: usize = topics.iter().map(|(_, topic)| topic.weight()).sum();
    let points = |topic: &Topic| (VISIBLE_POINTS * topic.weight()).div_ceil(weights);
    let gc =
        if are_images { "gc = \"copying\"  # or \"mark-sweep\" or \"refcount\"\n" } else { "" };
    let mut text = String::new();
    for (tag, topic) in &topics {
        let (tag, points) = (quoted(tag), points(topic));
        text += &format!("[[group]]\nname = {tag}\ntags = [{tag}]\n{gc}points = {points}\n\n");
    }
    let tags: Vec<_> = topics.iter().map(|(tag, _)| quoted(tag)).collect();
    let cases: usize = topics.iter().map(|(_, topic)| topic.cases).sum();
    let left = TOTAL_POINTS - topics.iter().map(|(_, topic)| points(topic)).sum::<usize>();
    text + &format!(
        "# Students see only the marks of a hidden group. This one takes some of the cases above.\n\
         [[group]]\nname = \"hidden\"\ntags = [{}]\n{gc}sample = {}\npoints = {left}\nhidden = true",
        tags.join(", "),
        (cases / HIDDEN_ONE_IN).max(1),
    )
}

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}
