//! Probes an interpreter of the PLCC family: which forms it has, and whether an error ends its run.

use super::ProbeError;
use super::draft::{Draft, quoted};
use super::examiner::Examiner;
use konform_spec::core::AfterError;
use konform_spec::language::Language;
use konform_spec::plcc::Form;
use std::collections::BTreeSet;

/// Each form, with a program that gives 7 by it.
const FORMS: [(&str, &str); 18] = [
    ("+", "+(5, 2)"),
    ("-", "-(9, 2)"),
    ("*", "*(7, 1)"),
    ("/", "/(14, 2)"),
    ("add1", "add1(6)"),
    ("sub1", "sub1(8)"),
    ("zero?", "if zero?(0) then 7 else 7"),
    ("if", "if 1 then 7 else 7"),
    ("let", "let a = 7 in a"),
    ("proc", "let f = proc(a) a in 7"),
    ("call", ".proc(a) a(7)"),
    ("letrec", "letrec f = proc(a) a in 7"),
    ("block", "{7; 7}"),
    ("set", "let a = 7 in let b = set a = 7 in 7"),
    ("define", "define q = 7 7"),
    ("catch", "catch h = handler(a) a in 7"),
    ("throw", "catch h = handler(a) a in throw h(7)"),
    ("atomic", "add1(atomic 6)"),
];
/// The forms that homework adds, and that mean the same in every language.
const OPTIONAL: [&str; 2] = ["catch", "throw"];

pub(super) fn learn(
    language: &Language,
    examiner: &mut Examiner,
    draft: &mut Draft,
) -> Result<(), ProbeError> {
    let own = forms_of(language);
    let needed: Vec<_> = FORMS.into_iter().filter(|(form, _)| own.contains(form)).collect();
    let mut lacks = Vec::new();
    // Each run starts Java, and nearly every interpreter has all of its language.
    let programs: Vec<_> = needed.iter().map(|&(_, program)| program).collect();
    if !examiner.ask(&programs.join("\n")).is_answer() {
        for (&(form, program), reply) in needed.iter().zip(examiner.ask_all(&programs)) {
            let mut in_dead_code = || examiner.ask(&format!("proc() {{{program}}} 7")).is_answer();
            if reply.is_error() && (reply.is_refusal || !in_dead_code()) {
                lacks.push(form);
            }
        }
    }
    let mut others =
        FORMS.iter().filter(|(form, _)| OPTIONAL.contains(form) && !own.contains(form));
    let has_more = others.next_back().is_some_and(|(_, it)| examiner.ask(it).integer() == Some(7));
    let added = if has_more { &OPTIONAL[..] } else { &[] };

    let forms = own.iter().chain(added).copied().filter(|form| !lacks.contains(form)).collect();
    draft.admit_only(&forms, &draft.base().as_ref().map(forms_of).unwrap_or_default());
    draft.lack("remove-forms", &lacks, needed.len())?;
    if has_more {
        draft.remark("add-forms", format!("It also has {}.", quoted(added)));
    }

    // To stop where the language goes on is a mistake, so that is never learned.
    if language.profile().plcc().is_some_and(|profile| profile.after_error == AfterError::Stop) {
        let reply = examiner.ask("add1(qzq)\n7");
        if matches!(&reply.lines[..], [error, seven] if error.is_error() && *seven == "=> 7") {
            draft.learn("after-error", "continue", "After an error, it runs the next program.");
        }
    }
    Ok(())
}

fn forms_of(language: &Language) -> BTreeSet<&'static str> {
    let profile = language.profile().plcc();
    Form::all().filter(|&it| profile.is_some_and(|own| own.admits(it))).map(Form::name).collect()
}
