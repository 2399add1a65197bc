//! What the fuzz targets ask of an input, besides that nothing panics or hangs.

use konform_runtime::{Collector, Engine, Options, run};
use konform_spec::core::Program;
use konform_spec::diagnostic::Diagnostic;
use konform_spec::language::{Family, Language};
use libfuzzer_sys::Corpus;
use std::sync::LazyLock;

/// Every collector.
pub const COLLECTORS: [Collector; 3] =
    [Collector::Copying, Collector::MarkSweep, Collector::Refcount];

const OTHER_ENGINES: [&dyn Engine; 4] = [
    &konform_cps::Cps,
    &konform_trampoline::Trampoline,
    &konform_smallstep::Smallstep,
    &konform_vm::Vm,
];

static LANGUAGES: LazyLock<Vec<Language>> = LazyLock::new(Language::builtins);

/// Lowers `source`, and runs it briefly on two engines, which must agree. Its length chooses the
/// language, the second engine and the collector, so that a case is a seed as it stands.
pub fn try_program(family: Family, source: &str) -> Corpus {
    let languages: Vec<_> = LANGUAGES.iter().filter(|one| one.family() == family).collect();
    let mut choices = Choices(source.len());
    let chosen = choices.among(&languages);
    let mut program = chosen.lower(source);
    if let Some(error) = &program.syntax_error {
        assert_points_into(source, error);
        // A runaway macro takes as long as thousands of other inputs, and so would its mutants.
        if error.message.starts_with("the expansion of") {
            return Corpus::Reject;
        }
        if languages.len() > 1 {
            program = family.default_language().lower(source);
        }
    }
    assert_engines_agree(&program, source, choices);
    Corpus::Keep
}

/// Reads `text` as a profile, and after a line `---` as a program. The program is run as one of
/// that language, and also moved into it from the widest of its family.
pub fn try_profile(text: &str) {
    let (profile, source) = text.split_once("\n---\n").unwrap_or((text, ""));
    let language = match Language::from_profile(profile) {
        Ok(language) => language,
        Err(error) => return assert!(profile.get(error.span.clone()).is_some(), "{error:?}"),
    };
    let program = language.lower(source);
    program.syntax_error.iter().for_each(|error| assert_points_into(source, error));
    assert_engines_agree(&program, source, Choices(text.len()));
    if let Some(moved) = language.translate(&language.family().default_language(), source, &[]) {
        assert_engines_agree(&language.lower(&moved), &moved, Choices(text.len()));
    }
}

fn assert_engines_agree(program: &Program, source: &str, mut choices: Choices) {
    let (engine, collector) = (choices.among(&OTHER_ENGINES), choices.among(&COLLECTORS));
    let options = Options { steps: Some(2_000), heap: 20_000, output: 4_096, ..Options::default() };
    let one = run(program, &konform_register::Register, &options);
    let other = run(program, engine, &Options { collector, ..options });
    one.errors.iter().for_each(|error| assert_points_into(source, error));
    if one.limit.is_none() && other.limit.is_none() {
        assert_eq!((one.transcript, one.stats), (other.transcript, other.stats));
    }
}

/// Checks that each place that a message names is a piece of `source`.
pub fn assert_points_into(source: &str, message: &Diagnostic) {
    let places = message.related.iter().map(|(span, _)| span).chain([&message.span]);
    for range in places.filter_map(|span| span.range()) {
        assert!(source.get(range).is_some(), "{message:?}");
    }
}

/// A number that is spent on one choice after another.
struct Choices(usize);

impl Choices {
    fn among<T: Copy>(&mut self, options: &[T]) -> T {
        let chosen = options[self.0 % options.len()];
        self.0 /= options.len();
        chosen
    }
}
