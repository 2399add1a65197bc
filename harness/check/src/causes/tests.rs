use crate::answer::{self, Run};
use crate::case::Case;
use crate::fair::{Slices, fair};
use crate::host::{InTurn, NoFiles};
use crate::language::ChosenLanguage;
use crate::location::Location;
use crate::mistakes::{Diagnostician, program, subject};
use crate::plan::{Matrix, Plan};
use crate::select::Filter;
use konform_faulty::Mistake;
use konform_process::{Ending, Output};
use konform_register::Register;
use konform_reports::causes::CauseKind;
use konform_reports::check::Explanation;
use konform_runtime::{Collector, Options};
use konform_spec::transcript::texts;
use std::num::NonZeroU32;

/// What is made of an interpreter that gives `run` for each fair case of `language`.
fn explain(language: &str, slices: Slices, run: impl Fn(&Case) -> Run) -> Explanation {
    let language = ChosenLanguage::from_argument(&NoFiles, language).ok();
    let filter = Filter { language, ..Filter::default() };
    let all = filter.select(&NoFiles, &Location::builtins(""), &Register, &InTurn).unwrap().cases;
    let plan = Plan::new(vec![&Register], Matrix::new());
    let cases: Vec<_> = all
        .iter()
        .flat_map(|it| plan.settle(it))
        .flat_map(|it| fair(it, &[], slices, &Register))
        .collect();
    let mut results: Vec<_> = cases.iter().map(|it| answer::result(it, run(it), &[])).collect();
    answer::take_back_unearned(&cases, &mut results);
    let explanation = Diagnostician::new(&cases, &Register).explain(&results, slices);
    let failed = results.iter().filter(|it| !it.result.passed()).count();
    assert_eq!(explanation.causes.iter().map(|it| it.cases.len()).sum::<usize>(), failed);
    explanation
}

fn says(stdout: &str, stderr: &str, status: i32) -> Run {
    Output { stdout: stdout.into(), stderr: stderr.into(), ending: Ending::Exited(status) }.into()
}

fn transcript(case: &Case, mistakes: &[Mistake], slice: Option<u32>) -> String {
    let slice = slice.and_then(NonZeroU32::new).or(case.directives.settings.slice);
    let options = Options { slice, steps: Some(1_000_000), ..Options::default() };
    let answer = subject(case, Collector::default()).run(mistakes, &Register, &options);
    texts(&answer.transcript).join("\n")
}

fn right(case: &Case) -> String {
    texts(&case.directives.expect).join("\n")
}

fn reasons(explanation: &Explanation) -> Vec<&str> {
    let own = explanation.causes.iter().filter(|cause| cause.kind != CauseKind::Unearned);
    own.map(|cause| cause.reason.as_str()).collect()
}

fn has_negative_literal(case: &Case) -> bool {
    let text = program(case).into_bytes();
    let starts = |at: usize| at == 0 || !text[at - 1].is_ascii_alphanumeric();
    (1..text.len()).any(|at| text[at].is_ascii_digit() && text[at - 1] == b'-' && starts(at - 1))
}

#[test]
fn a_parse_error_is_one_cause_and_no_evidence() {
    for (complaint, verdict) in
        [("parsing: at line 1", "which your parser refuses"), ("oops", "which never works")]
    {
        let found =
            explain("eopl-letrec", Slices::Passed, |case| match has_negative_literal(case) {
                true => says("", complaint, 1),
                false => says(&right(case), "", 0),
            });
        assert_eq!(reasons(&found), [format!("use a negative literal, {verdict}")]);
        assert_eq!(found.diagnoses, []);
    }
}

#[test]
fn a_mistake_is_named_beside_a_dialect_and_shown_by_a_wrong_value() {
    let found = explain("eopl-proc", Slices::Passed, |case| match has_negative_literal(case) {
        true => says("=> error syntax", "", 1),
        false => says(&transcript(case, &[Mistake::DynamicScope], None), "", 0),
    });
    let mut reasons = reasons(&found);
    reasons.sort();
    assert_eq!(reasons[0], "show the mistake `dynamic-scope`");
    assert_eq!(reasons.len(), 2);
    assert!(!found.diagnoses[0].actual.concat().contains("error"), "{found:?}");
}

#[test]
fn a_missing_form_is_named() {
    for (word, form) in [("setref", "setref"), ("else", "if")] {
        let found = explain("eopl-explicit-refs", Slices::Passed, |case| {
            match program(case).contains(word) {
                true => says("", "SyntaxError: no", 1),
                false => says(&right(case), "", 0),
            }
        });
        assert_eq!(reasons(&found), [format!("use `{form}`, which your parser refuses")]);
    }
}

#[test]
fn a_fault_in_every_answer_is_told_once() {
    type Fault = fn(&Case) -> Run;
    let faults: [(Fault, &str); _] = [
        (
            |_| says("", "python3: can't open file 'a.py'", 2),
            "fail because the script does not exist",
        ),
        (|it| says(&right(it).replace("=> ", ""), "", 0), "fail because the answer lacks `=> `"),
        (
            |it| says(&format!("store: ()\n{}", right(it)), "", 0),
            "print other lines besides the right ones",
        ),
        (
            |it| says(&right(it).replace("#t", "True"), "", 0),
            "fail because a transcript writes a boolean as `#t` or `#f`",
        ),
        (
            |_| says("", "Traceback:\n  line 3\nKeyError: 0", 1),
            "end with the same error: `KeyError: 0`",
        ),
        (
            |it| says("", &format!("car: no pair (num-val {})", it.text.len()), 1),
            "end with the same error: `car: no pair (num-val …)`",
        ),
        (|_| says("", "entering let\ncar: no pair", 1), "end with the same error: `car: no pair`"),
    ];
    for (fault, reason) in faults {
        assert_eq!(reasons(&explain("eopl-let", Slices::Passed, fault)), [reason]);
    }
}

#[test]
fn a_slice_that_is_not_passed_is_no_evidence() {
    let with_slice = |slice| {
        explain("eopl-threads", Slices::Unknown, |it| {
            says(&transcript(it, &[], Some(slice)), "", 0)
        })
    };
    assert_eq!(with_slice(50), Explanation::default());
    for slice in [1, 5, 1_000] {
        let found = with_slice(slice);
        assert!(reasons(&found).iter().all(|it| it.contains("time slice")), "{slice}: {found:?}");
        assert_eq!(found.diagnoses, []);
    }
}
