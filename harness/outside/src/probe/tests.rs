//! Probing, tried on konform's own interpreters: right ones with a dialect, and mistaken ones.

use super::{ProbeError, Probed, Subject, probe};
use konform_check::answer::{Program, Run};
use konform_check::fair::Slices;
use konform_check::host::NoFiles;
use konform_check::language::ChosenLanguage;
use konform_faulty::{Mistake, Topic};
use konform_register::Register;
use konform_runtime::Options;
use konform_sandbox::{Ending, Output};
use konform_spec::language::Language;
use konform_spec::transcript::texts;
use std::cell::Cell;

/// An interpreter that runs in this process.
struct Imitation {
    language: Language,
    mistakes: Vec<Mistake>,
    takes_slice: bool,
    grammars: &'static str,
    /// Whether its errors say what kind they are.
    names_errors: bool,
    runs: Cell<usize>,
}

impl Imitation {
    fn of(profile: &str) -> Self {
        let language = Language::builtin(profile).unwrap_or_else(|_| load(profile));
        let (mistakes, runs) = Default::default();
        Self { language, mistakes, takes_slice: true, grammars: "", names_errors: false, runs }
    }

    fn run(&self, program: &Program) -> Run {
        self.runs.set(self.runs.get() + 1);
        let slice = Some(program.slice).filter(|_| self.takes_slice);
        let options = Options { slice, steps: Some(1_000_000), ..Options::default() };
        let subject = konform_faulty::Subject::program(&self.language, program.text);
        let mut stdout =
            texts(&subject.run(&self.mistakes, &Register, &options).transcript).join("\n");
        if !self.names_errors {
            stdout = stdout.replace("=> error syntax", "=> error: no");
        }
        Output { stdout, stderr: String::new(), ending: Ending::Exited(0) }.into()
    }

    fn probe(&self, language: &str) -> Result<Probed, ProbeError> {
        let run_all = |programs: &[Program]| Ok(programs.iter().map(|it| self.run(it)).collect());
        let Self { takes_slice, grammars, .. } = *self;
        let language = ChosenLanguage::from_argument(&NoFiles, language).unwrap();
        probe(&language, &Subject { run_all: &run_all, takes_slice, grammars }, &Register)
    }

    /// The settings of the profile that probing writes, without its comments.
    fn settings(&self, language: &str) -> toml::Table {
        self.probe(language).unwrap().dialect.profile.parse().unwrap()
    }
}

fn load(profile: &str) -> Language {
    Language::from_profile(profile).unwrap()
}

/// Probing an interpreter of `extends = language` and `settings` gives those settings back.
#[track_caller]
fn is_learned(language: &str, settings: &str) {
    let profile = format!("extends = '{language}'\n{settings}");
    let imitation = Imitation { takes_slice: false, ..Imitation::of(&profile) };
    assert_eq!(
        imitation.settings(language).to_string(),
        profile.parse::<toml::Table>().unwrap().to_string()
    );
}

#[test]
fn a_built_in_language_has_no_dialect() {
    for language in Language::builtins() {
        let probed = Imitation::of(language.name()).probe(language.name()).unwrap();
        assert_eq!(probed.dialect.findings, [""; 0], "{}", language.name());
        assert!(!probed.language.is_profile());
    }
}

/// The profile stays the language's own, so `--adapt` asks just what `check` does. Only the two
/// mistakes about what a course may choose are learned, and those are said.
fn is_never_excused(topics: impl Fn(Topic) -> bool) {
    for mistake in Mistake::all().filter(|it| topics(it.topic())) {
        let languages = Language::builtins().into_iter().filter(|it| mistake.applies_to(it));
        let languages: Vec<_> = languages.collect();
        // Only threads make a second way to run worth the time.
        let ends =
            [languages.first(), languages.last().filter(|_| mistake.topic() == Topic::Threads)];
        for (language, takes_slice) in ends.into_iter().flatten().zip([false, true]) {
            let name = language.name();
            let imitation =
                Imitation { mistakes: vec![mistake], takes_slice, ..Imitation::of(name) };
            let Probed { dialect, language: learned, .. } = imitation.probe(name).unwrap();
            let is_a_choice =
                matches!(mistake, Mistake::NoInitialEnvironment | Mistake::AssignmentGivesValue);
            let is_changed = learned.profile() != language.profile();
            assert_eq!(is_changed, is_a_choice, "{mistake} in {name}:\n{}", dialect.profile);
        }
    }
}

#[test]
fn no_mistake_about_scope_or_threads_is_excused() {
    is_never_excused(|topic| matches!(topic, Topic::Scope | Topic::Threads));
}

#[test]
fn no_other_mistake_is_excused() {
    is_never_excused(|topic| !matches!(topic, Topic::Scope | Topic::Threads));
}

#[test]
fn a_scanner_is_learned() {
    is_learned("eopl-letrec", "negative-literals = false\nname-marks = ''\nname-digits = false");
    is_learned("eopl-let", "name-marks = '_'\nname-letters = 'ascii'\nreserved = ['list', 'true']");
    is_learned("multi-letrec", "operator-names = 'reserved'");
}

#[test]
fn spellings_are_guessed() {
    is_learned(
        "eopl-mutable-pairs",
        "[spelling]\n'-' = 'op ( <a> , <b> , 4 )'\nnewpair = 'pair ( <a> , <b> )'\n\
         setleft = 'setleft ( <p> , <v> )'\nproc = 'fun <x:name> => <body>'",
    );
    is_learned(
        "eopl-proc",
        "[spelling]\n'-' = '( - <a> <b> )'\n'zero?' = '( zero? <a> )'\nif = '( if <a> <b> <c> )'\n\
         let = '( let ( [ <x:name> <e> ] ) <body> )'\nproc = '( lambda ( <x:name> ) <body> )'",
    );
}

#[test]
fn forms_are_added_and_removed() {
    is_learned("eopl-proc", "add-forms = ['+', 'commas-only', 'less?', 'many-parameters']");
    is_learned("multi-letrec", "remove-forms = ['*', '+', 'add1', 'sub1']");
    is_learned("plcc-ref", "add-forms = ['catch', 'throw']\nremove-forms = ['/', 'letrec']");
    let probed = Imitation::of("eopl-proc").probe("eopl-letrec").unwrap();
    assert_eq!(probed.dialect.lacks, ["letrec"]);
}

#[test]
fn values_are_learned() {
    is_learned("eopl-explicit-refs", "environment = { x = 3, y = 4 }\ndummy = { setref = 0 }");
    is_learned("eopl-threads", "dummy = { set = 27, thread-argument = 1 }");
    is_learned("multi-threads", "spawned = 'thunk'");
    is_learned("plcc-ref", "after-error = 'continue'");
    let gives_value = vec![Mistake::AssignmentGivesValue];
    let imitation = Imitation { mistakes: gives_value, ..Imitation::of("eopl-implicit-refs") };
    assert_eq!(imitation.settings("eopl-implicit-refs")["open-dummies"], vec!["set"].into());
}

#[test]
fn a_fixed_slice_and_its_ticks_are_measured() {
    for slice in [1, 5, 23, 500] {
        is_learned("eopl-threads", &format!("slice = {slice}"));
    }
    is_learned("eopl-threads", "slice = 5\nticks = { before-let = 0, after-last-statement = 1 }");
    is_learned("eopl-threads", "slice = 9\nticks = { after-literal-element = 1 }");
    let passed =
        Imitation::of("extends = 'eopl-threads'\nslice = 9").probe("eopl-threads").unwrap();
    assert_eq!((passed.slices, passed.dialect.findings.len()), (Slices::Passed, 0));
}

#[test]
fn a_slice_is_measured_through_a_mistake() {
    for mistake in [Mistake::PreemptsEarly, Mistake::InterruptedTickIsFree, Mistake::ChildRunsFirst]
    {
        let own = Imitation::of("extends = 'eopl-threads'\nslice = 20");
        let settings = Imitation { mistakes: vec![mistake], takes_slice: false, ..own };
        let expected: toml::Table = "extends = 'eopl-threads'\nslice = 20".parse().unwrap();
        assert_eq!(settings.settings("eopl-threads"), expected, "{mistake}");
    }
}

#[test]
fn a_subset_of_scheme_is_learned() {
    let (forms, procedures) = (["lambda", "if", "quote", "define", "let"], ["+", "car", "eq?"]);
    let own = format!("extends = 'scheme'\nforms = {forms:?}\nprocedures = {procedures:?}");
    let imitation = Imitation::of(&own);
    let learned = imitation.probe("scheme").unwrap();
    assert_eq!(learned.language.profile(), load(&own).profile(), "{}", learned.dialect.profile);
    assert!(learned.dialect.lacks.contains(&"set!".to_owned()));
}

/// A course's grammar, with `take` for `-`, a `let` that is right but for its name, and a form of its own.
const GRAMMAR: &str = r#"[[["id",["letter",["arbno","letter"]],"symbol"],["n",["digit",["arbno","digit"]],"number"]],[["e",["n"],"lit"],["e",["id"],"use"],["e",[{"text":"take("},"e",{"text":","},"e",{"text":")"}],"diff-exp"],["e",[{"text":"zero?"},{"text":"("},"e",{"text":")"}],"z"],["e",[{"text":"if"},"e",{"text":"then"},"e",{"text":"else"},"e"],"i"],["e",[{"text":"with"},"id",{"text":"="},"e",{"text":"in"},"e"],"w"],["e",[{"text":"sum"},{"text":"("},"e",["arbno",{"text":","},"e"],{"text":")"}],"s"]]]"#;

#[test]
fn a_grammar_suggests_and_programs_confirm() {
    let own = "extends = 'eopl-let'\nnegative-literals = false\nname-marks = ''\n\
               name-digits = false\nreserved = ['sum']\n[spelling]\n'-' = 'take ( <e1> , <e2> )'\n\
               let = 'with <x1:name> = <e1> in <e2>'";
    for mistakes in [vec![], vec![Mistake::SubtractionReversed]] {
        let imitation = Imitation { grammars: GRAMMAR, mistakes, ..Imitation::of(own) };
        let profile = imitation.probe("eopl-let").unwrap().dialect.profile;
        assert_eq!(profile.parse::<toml::Table>(), own.parse(), "{profile}");
        assert!(profile.contains("# [[form]]\n# syntax = \"sum ( { <e1> }+(,) )\"\n# means"));
    }
}

#[test]
fn an_interpreter_of_something_else_has_no_dialect() {
    let error = Imitation::of("eopl-let").probe("eopl-threads").err().unwrap();
    assert!(error.to_string().contains("too few of the forms of eopl-threads"), "{error}");
    let error =
        Imitation::of("extends = 'eopl-let'\nspelling.number = 'n <n:number>'").probe("eopl-let");
    assert!(matches!(error, Err(ProbeError::NoValue(_))));
}

#[test]
fn few_programs_are_run() {
    for (language, most) in [("eopl-threads", 160), ("plcc-ref", 5), ("scheme", 15)] {
        let imitation = Imitation::of(language);
        imitation.probe(language).unwrap();
        assert!(imitation.runs.get() <= most, "{language}: {}", imitation.runs.get());
    }
}
