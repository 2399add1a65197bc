//! Probes an interpreter of Scheme: which forms and procedures it has.

use super::draft::Draft;
use super::examiner::Examiner;
use super::{ProbeError, corpus_words};
use konform_spec::language::{Family, Language};
use konform_spec::scheme::Profile;
use konform_spec::transcript::Line;

/// Each form, with a program that uses it and little else. Only an error tells that it is missing.
const FORMS: [(&str, &str); 44] = [
    ("lambda", "((lambda (a) a) 7)"),
    ("if", "(if #t 7 7)"),
    ("quote", "(quote 7)"),
    ("define", "(define q 7)"),
    ("procedure-define", "(define (qf a) a)"),
    ("internal-define", "((lambda () (define a 7) a))"),
    ("rest-parameters", "((lambda (a . b) a) 7 2) ((lambda a 7))"),
    ("one-armed-if", "(if #t 7)"),
    ("set!", "((lambda (a) (set! a 7)) 2)"),
    ("begin", "(begin 2 7)"),
    ("let", "(let ((a 7)) a)"),
    ("named-let", "(let f ((a 7)) a)"),
    ("let*", "(let* ((a 7)) a)"),
    ("letrec", "(letrec ((f (lambda () 7))) 7)"),
    ("letrec-values", "(letrec ((a 7)) a)"),
    ("letrec*", "(letrec* ((f (lambda () 7))) 7)"),
    ("let-values", "(let-values (((a) 7)) a)"),
    ("let*-values", "(let*-values (((a) 7)) a)"),
    ("define-values", "(define-values (qv) 7)"),
    ("cond", "(cond (#t 7))"),
    ("test-only-clause", "(cond (7))"),
    ("cond-arrow", "(cond (7 => (lambda (a) a)))"),
    ("case", "(case 1 ((1) 7))"),
    ("and", "(and 2 7)"),
    ("or", "(or #f 7)"),
    ("when", "(when #t 7)"),
    ("unless", "(unless #f 7)"),
    ("do", "(do ((a 7)) (#t a))"),
    ("quasiquote", "(if `(,7) 7 7)"),
    ("strings", "(if \"a\" 7 7)"),
    ("characters", "(if #\\a 7 7)"),
    ("vectors", "(if '#(1) 7 7)"),
    ("dotted-pairs", "(if '(1 . 2) 7 7)"),
    ("delay", "(if (delay 7) 7 7)"),
    ("delay-force", "(if (delay-force (delay 7)) 7 7)"),
    ("case-lambda", "((case-lambda ((a) a)) 7)"),
    ("parameterize", "(parameterize () 7)"),
    ("guard", "(guard (e (#t 2)) 7)"),
    ("define-record-type", "(define-record-type qr (make-qr) qr?)"),
    ("define-syntax", "(define-syntax qm (syntax-rules () ((_) 7)))"),
    ("let-syntax", "(let-syntax ((m (syntax-rules () ((_) 7)))) (m))"),
    ("letrec-syntax", "(letrec-syntax ((m (syntax-rules () ((_) 7)))) (m))"),
    ("catch", "(catch 'a 7)"),
    ("define-macro", "(define-macro (qd) 7)"),
];
/// The forms without which it is no Scheme, and nothing else can be asked.
const ESSENTIAL: [&str; 2] = ["lambda", "if"];
/// The forms that a profile has unless it removes them, each with the one that it is a part of.
const IMPLIED: [(&str, &str); 4] = [
    ("one-armed-if", "if"),
    ("letrec-values", "letrec"),
    ("test-only-clause", "cond"),
    ("dotted-pairs", "quote"),
];
/// A procedure, and a part of the names of those that nobody has without it.
const FAMILIES: [(&str, &str); 11] = [
    ("string?", "string"),
    ("char?", "char"),
    ("vector-ref", "vector"),
    ("bytevector?", "bytevector"),
    ("current-output-port", "port"),
    ("read", "read-"),
    ("read", "peek-"),
    ("exact?", "exact"),
    ("error-object?", "error-"),
    ("force", "promise"),
    ("hash-table?", "hash"),
];
/// How many programs are run at once.
const LANES: usize = 4;

pub(super) fn learn(
    language: &Language,
    examiner: &mut Examiner,
    draft: &mut Draft,
) -> Result<(), ProbeError> {
    let whole = Profile::default();
    let own = language.profile().scheme_subset().unwrap_or(&whole);
    let known: Vec<_> = FORMS.into_iter().filter(|(form, _)| whole.has(form)).collect();
    let programs: Vec<_> = known.iter().map(|&(_, program)| program).collect();
    let mut absent = Vec::new();
    if !examiner.ask(&programs.join("\n")).is_answer() {
        let replies = known.iter().zip(examiner.ask_all(&programs));
        absent.extend(replies.filter(|(_, reply)| reply.is_error()).map(|((form, _), _)| *form));
    }
    if ESSENTIAL.iter().any(|form| absent.contains(form)) {
        return draft.lack("", &absent, 0);
    }
    let forms: Vec<_> = known.iter().map(|it| it.0).filter(|it| !absent.contains(it)).collect();

    let words = corpus_words(Family::Scheme, |it| !it.is_whitespace() && !"()[]'`,\"".contains(it));
    let is_procedure = |word: &&str| Profile::of([], [*word]).has(word);
    let names: Vec<_> = words.iter().map(String::as_str).filter(is_procedure).collect();
    let procedures = procedures_among(&names, examiner);

    absent.retain(|form| own.has(form));
    let unbound = names.iter().filter(|it| own.has(it) && !procedures.contains(it)).copied();
    let unbound: Vec<_> = unbound.collect();
    if absent.is_empty() && unbound.is_empty() {
        return Ok(());
    }
    // A subset is what a course has asked for, so nothing is added to it.
    let kept = |names: &[&'_ str]| -> Vec<String> {
        names.iter().filter(|name| own.has(name)).map(ToString::to_string).collect()
    };
    let (forms, procedures) = (kept(&forms), kept(&procedures));
    for key in ["add-forms", "remove-forms", "add-procedures", "remove-procedures"] {
        draft.unset(key);
    }
    let has = |name: &str| forms.iter().any(|form| form == name);
    let removed = IMPLIED.into_iter().filter(|(part, whole)| has(whole) && !has(part));
    let removed: Vec<_> = removed.map(|(part, _)| part).collect();
    if !removed.is_empty() {
        draft.set("remove-forms", removed);
    }
    let (has, of) = (procedures.len(), procedures.len() + unbound.len());
    draft.set("forms", forms);
    draft.learn(
        "procedures",
        procedures,
        format!("It has {has} of the {of} procedures in the cases."),
    );
    // Of the whole of Scheme, every course leaves out hundreds.
    absent.extend(unbound.into_iter().filter(|_| own.is_subset()));
    draft.lack("forms", &absent, usize::MAX)
}

/// Those of `names` that the interpreter binds.
fn procedures_among<'n>(names: &[&'n str], examiner: &mut Examiner) -> Vec<&'n str> {
    let heads = bound_among(&FAMILIES.map(|(head, _)| head), examiner);
    let may_be_there = |name: &&str| {
        FAMILIES.iter().all(|(head, part)| heads.contains(head) || !name.contains(part))
    };
    let names: Vec<_> = names.iter().copied().filter(may_be_there).collect();
    let bound = bound_among(&names, examiner);
    names.into_iter().filter(|name| bound.contains(name)).collect()
}

/// A program asks for many names, each with a line, and the next goes on from where it stopped.
fn bound_among<'n>(names: &[&'n str], examiner: &mut Examiner) -> Vec<&'n str> {
    let mut lanes: Vec<&[&str]> = names.chunks(names.len().div_ceil(LANES).max(1)).collect();
    let mut bound = Vec::new();
    while !lanes.is_empty() {
        let program = |lane: &&[&str]| lane.iter().map(|it| format!("(if {it} 7 7)\n")).collect();
        let replies = examiner.ask_all(&lanes.iter().map(program).collect::<Vec<String>>());
        for (lane, reply) in lanes.iter_mut().zip(replies) {
            let results = reply.lines.iter().filter(|line| !matches!(line, Line::Printed(_)));
            let results: Vec<_> = results.take(lane.len()).collect();
            let answered = lane.iter().zip(&results).filter(|(_, line)| !line.is_error());
            bound.extend(answered.map(|(name, _)| *name));
            // With no answer at all there is nothing to learn from, and the names stay.
            let done = if results.is_empty() { lane.len() } else { results.len() };
            bound.extend(lane.iter().filter(|_| results.is_empty()));
            *lane = &lane[done..];
        }
        lanes.retain(|lane| !lane.is_empty());
    }
    bound
}
